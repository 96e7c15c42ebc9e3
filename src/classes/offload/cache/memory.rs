//! `OffloadCacheMemory`: entries that belong to one object.

use super::interface::{Cache, count_removed, declare, methods};
use crate::offload::arguments::bytes;
use crate::offload::expiring;
use crate::offload::time::Seconds;
use crate::zend::{Object, PhpResult, Zval};

struct Memory;

pub fn register() {
    expiring::declare(declare("Memory", None, methods!(Memory))).finish();
}

impl Cache for Memory {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        Ok(expiring::get(this, bytes(key)))
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        expiring::put(this, bytes(&key), value, ttl);
        Ok(true)
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        count_removed(keys, |key| Ok(expiring::remove(this, bytes(key))))
    }
}
