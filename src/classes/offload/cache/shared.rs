//! `OffloadCacheShared`: the shared table. It holds strings, and the manager's standard entries as the arrays they are.

use zm_store::{Space, Value};

use super::interface::{Cache, Reading, count_removed, declare, methods};
use crate::offload::arguments::bytes;
use crate::offload::keys::with_table_key;
use crate::offload::parts::exactly;
use crate::offload::time::Seconds;
use crate::request;
use crate::table;
use crate::value::{self, Encoded, Fidelity, stored};
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval, guarded};

static CLASS: ClassCell = ClassCell::new();

struct Shared;

pub fn register() {
    CLASS.set(declare("Shared", None, methods!(Shared)).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

#[inline]
pub fn is(cache: &Zval) -> bool {
    exactly(cache, CLASS.get()).is_some()
}

/// A string, an array or null.
#[inline]
pub fn read(name: &[u8], reading: Reading) -> PhpResult {
    let Some(store) = table::store() else { return Ok(Zval::NULL) };
    let found = with_table_key(store, Space::Offload, name, |key| match reading {
        Reading::First => request::reader().fetch(store, key),
        Reading::Again => request::reader().peek(store, *key),
    });
    found.map(Zval::from)
}

/// What needs PHP's serializer is kept as its string.
pub fn write(name: &[u8], value: &Zval, ttl: Seconds) -> PhpResult<bool> {
    let Some(store) = table::store() else { return Ok(false) };
    match request::encoder().any(value, store.size(), Fidelity::ExactOrMiss)? {
        Ok(Encoded::Serialized(ref text)) => write(name, text, ttl),
        Ok(encoded) => Ok(with_table_key(store, Space::Offload, name, |key| {
            store.set(key, encoded.value(), ttl.deadline()).is_ok()
        })),
        Err(_) => {
            store.note_failed_write();
            Ok(false)
        }
    }
}

/// None if the entry is damaged.
fn text_of(entry: Value) -> PhpResult<Option<Zval>> {
    match stored::as_string(entry) {
        Some(text) => guarded(|| Some(text.into())),
        None => value::serialized(entry),
    }
}

impl Cache for Shared {
    fn get(_: &Object, key: &Zval, _: &Zval) -> PhpResult {
        let Some(store) = table::store() else { return Ok(Zval::NULL) };
        with_table_key(store, Space::Offload, bytes(key), |key| {
            let text = match store.snapshot(key) {
                Some(snapshot) => text_of(snapshot.value())?,
                None => None,
            };
            request::reader().counted(key, text).map(Zval::from)
        })
    }

    fn set(_: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        write(bytes(&key), &value, ttl)
    }

    fn delete(_: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        let Some(store) = table::store() else { return Ok(0) };
        count_removed(keys, |name| {
            Ok(with_table_key(store, Space::Offload, bytes(name), |key| store.remove(key) == Ok(true)))
        })
    }
}
