//! What the manager does with a cache of any class.

use super::interface::Reading;
use super::{memcached, origin, tiered};
use crate::offload::parts::is_a;
use crate::offload::time::Seconds;
use crate::zend::{PhpResult, Zval};

/// Reads from a cache of any class.
pub fn read(cache: &Zval, key: Zval, options: Zval, reading: Reading) -> PhpResult {
    match cache.as_object().filter(|_| reading == Reading::Again) {
        Some(cache) if cache.class() == tiered::class() => tiered::get_far_first(cache, &key, &options),
        Some(cache) if cache.class() == origin::class() => origin::get_afresh(cache, &key),
        _ => cache.call_method("get", &[key, options]),
    }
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
