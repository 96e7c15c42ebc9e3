//! Reading and removing entries of any space, as an operator does.

use zm_store::{Key, Store};

use super::listing::{Row, namespace_filter};
use super::{preview, spaces};
use crate::request;
use crate::table;
use crate::zend::{Call, OwnedArray, PhpResult, Zval, guarded};

/// For `(string $space, string $key, string $namespace = "")`. None if there is no table.
fn locate(call: &Call) -> PhpResult<Option<(&'static Store, Key<'_>)>> {
    let (space, name) = (spaces::argument(call)?, call.string(1)?);
    let namespace = call.optional(2, Call::string)?.unwrap_or_default();
    Ok(table::store().map(|store| (store, store.key_in(space, namespace, name))))
}

pub fn preview(call: &Call) -> PhpResult<Option<OwnedArray>> {
    let Some((store, key)) = locate(call)? else { return Ok(None) };
    let (Some(entry), Some(preview)) = (store.describe(&key), preview::of(store, &key)?) else { return Ok(None) };
    guarded(|| {
        let mut row = Row::from(entry).to_array();
        row.set("type", preview.kind);
        row.set("text", preview.text.as_str());
        row.set("truncated", preview.is_truncated);
        Some(row)
    })
}

pub fn peek(call: &Call) -> PhpResult {
    let value = locate(call)?.map(|(store, key)| request::reader().peek(store, key)).transpose()?.flatten();
    Ok(value.or_else(|| call.given(3).cloned()).into())
}

pub fn delete(call: &Call) -> PhpResult<bool> {
    Ok(locate(call)?.is_some_and(|(store, key)| store.remove(&key) == Ok(true)))
}

pub fn clear(call: &Call) -> PhpResult {
    let (space, is_meant) = (spaces::argument(call)?, namespace_filter(call, 1)?);
    let mut live = 0_u64;
    let cleared = table::store().map(|store| {
        store.remove_all(space, |entry, _| {
            let goes = is_meant(entry.namespace);
            live += u64::from(goes && !entry.deadline.has_passed());
            goes
        })
    });
    Ok(if let Some(Ok(_)) = cleared { Zval::from(live) } else { false.into() })
}
