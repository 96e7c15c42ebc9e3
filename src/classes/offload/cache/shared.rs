//! `OffloadCacheShared`: the shared table. It holds strings, and the manager's standard entries as the arrays they are.

use zm_store::Space;

use super::{Cache, Reading, count_removed, declare, methods};
use crate::classes::offload::arguments::bytes;
use crate::classes::offload::keys::with_table_key;
use crate::classes::offload::parts::exactly;
use crate::classes::offload::time::Seconds;
use crate::value::{self, Encoded, table};
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval, serializer};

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
        Reading::First => value::fetch(store, key),
        Reading::Again => value::peek(store, *key),
    });
    found.map(Zval::from)
}

/// What needs the serializer is kept as its string, which `get()` can then hand out without waking any object.
pub fn write(name: &[u8], value: &Zval, ttl: Seconds) -> PhpResult<bool> {
    let Some(store) = table::store() else { return Ok(false) };
    match value::encode_any(value, store.size())? {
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

impl Cache for Shared {
    fn get(_: &Object, key: &Zval, _: &Zval) -> PhpResult {
        let stored = read(bytes(key), Reading::First)?;
        if stored.as_array().is_some() { serializer::serialize(&stored) } else { Ok(stored) }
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
