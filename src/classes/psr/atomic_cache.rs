//! `ZM\Cache\AtomicCache`. The methods are not `SimpleCache`'s own, since its subclasses may have these names.

use super::simple_cache::{entries, given_key};
use super::{key, lifetime};
use crate::zend::{Call, Class, ClassBuilder, PhpResult, Zval, method};

pub fn register(simple_cache: Class) {
    let methods = [
        method!("add(mixed $key, mixed $value, mixed $ttl = null): bool", add),
        method!("increment(mixed $key, int $by = 1, mixed $ttl = null): int|false", increment),
        method!("touch(mixed $key, mixed $ttl = null): bool", touch),
    ];
    ClassBuilder::class("ZM\\Cache\\AtomicCache", Some(simple_cache), &methods).finish();
}

fn add(call: &Call) -> PhpResult<bool> {
    entries(call).add(key::checked(&*given_key(call)?)?, call.value(1), lifetime::after(call.given(2))?)
}

fn increment(call: &Call) -> PhpResult {
    let by = call.optional(1, Call::int)?.unwrap_or(1);
    let count = entries(call).increment(key::checked(&*given_key(call)?)?, by, lifetime::after(call.given(2))?);
    Ok(count.map_or_else(|| false.into(), Zval::from))
}

fn touch(call: &Call) -> PhpResult<bool> {
    Ok(entries(call).touch(key::checked(&*given_key(call)?)?, lifetime::after(call.given(1))?))
}
