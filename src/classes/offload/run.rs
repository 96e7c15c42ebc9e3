//! `Aol\Offload\OffloadRun`: what a task has to say about its result.

use crate::offload::parts::overlaid;
use crate::offload::time::Seconds;
use crate::zend::{Call, Class, ClassBuilder, ClassCell, Object, PhpResult, Property, Zval, method};

static CLASS: ClassCell = ClassCell::new();

const BAD: Property = Property::new(0, "bad");
const TTL_FRESH: Property = Property::new(1, "ttl_fresh");
const TTL_STALE: Property = Property::new(2, "ttl_stale");
const CACHE_OPTIONS: Property = Property::new(3, "cache_options");

pub fn register() {
    let methods = [
        method!("setBad($bad = true)", set_bad),
        method!("isBad()", |call: &Call| Ok(is_bad(call.this()))),
        method!("getTtlFresh()", |call: &Call| Ok(call.this().get(TTL_FRESH))),
        method!("setTtlFresh($ttl_fresh)", |call: &Call| set_ttl(call, TTL_FRESH, "$ttl_fresh")),
        method!("getTtlStale()", |call: &Call| Ok(call.this().get(TTL_STALE))),
        method!("setTtlStale($ttl_stale)", |call: &Call| set_ttl(call, TTL_STALE, "$ttl_stale")),
        method!("getCacheOptions()", |call: &Call| Ok(call.this().get(CACHE_OPTIONS))),
        method!("setCacheOptions(array $cache_options)", |call: &Call| call
            .array(0)
            .map(|options| call.this().set(CACHE_OPTIONS, options))),
    ];
    let class = ClassBuilder::class("Aol\\Offload\\OffloadRun", None, &methods).private(BAD, false);
    CLASS.set(class.private(TTL_FRESH, ()).private(TTL_STALE, ()).private(CACHE_OPTIONS, Zval::empty_array()).finish());
}

fn set_bad(call: &Call) -> PhpResult<()> {
    call.this().set(BAD, call.optional(0, |call, index| Ok(call.value(index).is_truthy()))?.unwrap_or(true));
    Ok(())
}

fn set_ttl(call: &Call, property: Property, name: &str) -> PhpResult<()> {
    if let Some(ttl) = call.given(0) {
        Seconds::parse(ttl, name)?;
    }
    call.this().set(property, call.value(0).clone());
    Ok(())
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn is_bad(run: &Object) -> bool {
    run.get(BAD).is_truthy()
}

/// The fresh and the stale TTL: the task's own where it has set them.
pub fn ttls(run: &Object, fresh: Seconds, stale: Seconds) -> PhpResult<(Seconds, Seconds)> {
    let ttl = |own: Zval, name, default| if own.is_null() { Ok(default) } else { Seconds::parse(&own, name) };
    Ok((ttl(run.get(TTL_FRESH), "$ttl_fresh", fresh)?, ttl(run.get(TTL_STALE), "$ttl_stale", stale)?))
}

pub fn cache_options(run: &Object, defaults: Zval) -> Zval {
    overlaid(defaults, run.get(CACHE_OPTIONS).as_array()).into()
}
