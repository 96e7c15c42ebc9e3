//! `OffloadCacheRedis`

use super::interface::{Cache, READ, WRITE, declare_with_clients, methods};
use crate::offload::parts::{list, part};
use crate::offload::time::Seconds;
use crate::redis::{RedisClient, Reply, exception_as_refusal};
use crate::zend::{Object, PhpResult, Property, Zval, runtime};

struct Redis;

pub fn register() {
    declare_with_clients("Redis", methods!(Redis));
}

fn client(this: &Object, property: Property) -> PhpResult<RedisClient> {
    part(this, property).map(RedisClient::new)
}

/// Only the log can tell why, since a task's result is returned all the same.
fn is_written<T>(reply: Reply<T>) -> bool {
    reply.inspect_err(|reason| runtime::log(&format!("offload cannot write to Redis: {reason}"))).is_ok()
}

impl Cache for Redis {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        client(this, READ)?.get(key)
    }

    fn get_many(this: &Object, keys: &Zval, _: &Zval) -> PhpResult {
        client(this, READ)?.get_many(keys)
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        client(this, WRITE)?.set(&key, &value, ttl.milliseconds()).map(is_written)
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        Ok(client(this, WRITE)?.delete(keys)?.unwrap_or(0))
    }

    fn expire(this: &Object, key: Zval, _: &Zval) -> PhpResult<bool> {
        exception_as_refusal(client(this, WRITE)?.delete(&list([key]))).map(is_written)
    }
}
