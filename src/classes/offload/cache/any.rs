//! What the manager does with a cache of any class.

use super::interface::{Reading, Writer};
use super::{memcached, origin, redis, shared, tiered};
use crate::offload::arguments::bytes;
use crate::offload::parts::{exactly, is_a};
use crate::offload::time::Seconds;
use crate::zend::{PhpResult, Zval};

pub fn read(cache: &Zval, key: Zval, options: Zval, reading: Reading) -> PhpResult {
    match cache.as_object().filter(|_| reading != Reading::First) {
        Some(cache) if cache.class() == tiered::class() => tiered::get_far_first(cache, &key, &options),
        Some(cache) if cache.class() == origin::class() => origin::get_afresh(cache, &key, reading),
        _ => cache.call_method("get", &[key, options]),
    }
}

pub fn write(cache: &Zval, key: &Zval, text: Zval, ttl: Seconds, options: Zval, writer: Writer) -> PhpResult {
    match (writer, exactly(cache, origin::class())) {
        (Writer::Task(ticket), Some(cache)) => origin::redeem(cache, key, &text, ttl, ticket).map(Zval::from),
        (Writer::Task(_), _) if redis::rests_from_writing(cache)? => Ok(false.into()),
        _ if shared::is(cache) && text.as_bytes().is_some() => {
            shared::write(bytes(key), &text, ttl, writer).map(Zval::from)
        }
        _ => cache.call_method("set", &[key.clone(), text, ttl.into(), options]),
    }
}

/// For a task that is about to begin. Only the shared cache and an origin have tickets: see `offload/tickets.rs`.
pub fn take_ticket(cache: &Zval, key: &Zval) -> PhpResult<Option<u32>> {
    match exactly(cache, origin::class()) {
        Some(cache) => origin::entries(cache).take_ticket(bytes(key)),
        None if shared::is(cache) => Ok(shared::take_ticket(bytes(key))),
        None => Ok(None),
    }
}

/// For a task that has stored nothing.
pub fn give_back_ticket(cache: &Zval, key: &Zval, ticket: u32) -> PhpResult<()> {
    if let Some(cache) = exactly(cache, origin::class()) {
        return origin::entries(cache).give_back_ticket(bytes(key), ticket);
    }
    shared::give_back_ticket(bytes(key), ticket);
    Ok(())
}

/// How long the cache may keep an entry after its TTL. A cache of the program's own answers for itself.
pub fn overrun(cache: &Zval) -> PhpResult<Seconds> {
    match cache.as_object() {
        // Either side may be Memcached.
        Some(cache) if cache.is_a(tiered::class()) => {
            Ok(tiered::near_ttl(cache)? + memcached::OVERRUN + memcached::OVERRUN)
        }
        _ if is_a(cache, memcached::class()) => Ok(memcached::OVERRUN),
        _ => Ok(Seconds::ZERO),
    }
}
