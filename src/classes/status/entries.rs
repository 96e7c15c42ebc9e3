//! Reading and removing entries of any space, as an operator does.

use zm_store::{Key, Store};

use super::listing::{Row, namespace_filter, space_argument};
use crate::request;
use crate::space;
use crate::status::{preview, spaces};
use crate::table;
use crate::zend::{Call, OwnedArray, PhpResult, guarded};

/// For `(string $space, string $key, string $namespace = "")`. None if there is no table.
fn with_key<T>(call: &Call, work: impl FnOnce(&'static Store, Key) -> PhpResult<Option<T>>) -> PhpResult<Option<T>> {
    let space = space_argument(call)?;
    let name = call.string(1)?;
    let namespace = call.optional(2, Call::string)?.unwrap_or_default();
    let Some(store) = table::store() else { return Ok(None) };
    work(store, store.key_in(space, &spaces::stored_namespace(store, space, namespace), name))
}

pub fn preview(call: &Call) -> PhpResult<Option<OwnedArray>> {
    with_key(call, preview_of)
}

fn preview_of(store: &'static Store, key: Key) -> PhpResult<Option<OwnedArray>> {
    let entry = store.describe(&key).and_then(|entry| spaces::shown_entry(store, key.space(), entry));
    let Some(preview) = preview::of(store, &key)? else { return Ok(None) };
    let Some(entry) = entry else { return Ok(None) };
    guarded(|| {
        let mut row = Row::from(entry).to_array();
        row.set("type", preview.kind);
        row.set("text", preview.text.as_str());
        row.set("truncated", preview.is_truncated);
        Some(row)
    })
}

pub fn peek(call: &Call) -> PhpResult {
    let value = with_key(call, |store, key| request::reader().peek(store, key))?;
    Ok(value.or_else(|| call.given(3).cloned()).into())
}

pub fn delete(call: &Call) -> PhpResult<bool> {
    Ok(with_key(call, |store, key| Ok(store.remove(&key).ok()))? == Some(true))
}

pub fn clear(call: &Call) -> PhpResult {
    let space = space_argument(call)?;
    let is_meant = namespace_filter(call, 1)?;
    let Some(store) = table::store() else { return Ok(false.into()) };
    let mut live = 0_u64;
    // These entries have no namespace, and go at one instant.
    if space == space::APCU && is_meant(b"") {
        store.list(space, |_| live += 1);
        store.clear_together();
        return Ok(live.into());
    }
    let cleared = store.remove_all(space, |entry, _| {
        let goes = is_meant(spaces::shown_namespace(space, entry.namespace));
        live += u64::from(goes && !entry.deadline.has_passed());
        goes
    });
    Ok(if cleared.is_ok() { live.into() } else { false.into() })
}
