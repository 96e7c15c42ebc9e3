//! `OffloadCacheRedis`

use super::interface::{Cache, READ, WRITE, declare_with_clients, methods};
use crate::offload::parts::list;
use crate::offload::redis_server::{self, ask};
use crate::offload::time::Seconds;
use crate::redis::{Clients, Reply, exception_as_refusal};
use crate::zend::{ClassCell, Object, PhpResult, Property, Zval, runtime};

static CLASS: ClassCell = ClassCell::new();

const WRITERS: Clients = Clients { given: WRITE, idle: Property::new(2, "idle_writers") };
const READERS: Clients = Clients { given: READ, idle: Property::new(3, "idle_readers") };

struct Redis;

pub fn register() {
    let class = declare_with_clients("Redis", methods!(Redis));
    CLASS.set(class.private(WRITERS.idle, ()).private(READERS.idle, ()).finish());
}

pub fn rests_from_reading(cache: &Zval) -> PhpResult<bool> {
    redis_server::is_resting(cache, CLASS.get(), READERS)
}

pub fn rests_from_writing(cache: &Zval) -> PhpResult<bool> {
    redis_server::is_resting(cache, CLASS.get(), WRITERS)
}

/// One Closure makes one connection.
fn readers(this: &Object) -> Clients {
    if this.get(READ).is_identical(&this.get(WRITE)) { WRITERS } else { READERS }
}

/// Only the log can tell why, since a task's result is returned all the same.
fn is_written<T>(reply: Reply<T>) -> bool {
    reply.inspect_err(|reason| runtime::log(&format!("offload cannot write to Redis: {reason}"))).is_ok()
}

impl Cache for Redis {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        Ok(ask(this, readers(this), |client| client.get(key))?.ok().into())
    }

    fn get_many(this: &Object, keys: &Zval, _: &Zval) -> PhpResult {
        Ok(ask(this, readers(this), |client| client.get_many(keys))?.ok().into())
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        exception_as_refusal(ask(this, WRITERS, |client| client.set(&key, &value, ttl.milliseconds()))).map(is_written)
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        Ok(ask(this, WRITERS, |client| client.delete(keys))?.unwrap_or(0))
    }

    fn expire(this: &Object, key: Zval, _: &Zval) -> PhpResult<bool> {
        exception_as_refusal(ask(this, WRITERS, |client| client.delete(&list([key])))).map(is_written)
    }
}
