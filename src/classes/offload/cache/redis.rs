//! `OffloadCacheRedis`, by the calls that phpredis and Predis have in common.

use super::{Cache, READ, WRITE, declare_with_clients, methods};
use crate::classes::offload::parts::delegate;
use crate::classes::offload::time::Seconds;
use crate::zend::{Object, PhpResult, Zval};

struct Redis;

pub fn register() {
    declare_with_clients("Redis", methods!(Redis));
}

impl Cache for Redis {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        delegate(this, READ, "get", std::slice::from_ref(key))
    }

    fn get_many(this: &Object, keys: &Zval, _: &Zval) -> PhpResult {
        delegate(this, READ, "mget", std::slice::from_ref(keys))
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        // Predis answers with an object, which is an error only if the client was told not to throw.
        let reply = delegate(this, WRITE, "psetex", &[key, ttl.milliseconds().into(), value])?;
        Ok(if reply.as_object().is_some() {
            reply.to_php_string()?.as_bytes() == Some(b"OK")
        } else {
            reply.is_truthy()
        })
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        Ok(delegate(this, WRITE, "del", std::slice::from_ref(keys))?.as_int().unwrap_or(0))
    }
}
