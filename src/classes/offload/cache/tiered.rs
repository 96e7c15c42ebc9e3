//! `OffloadCacheTiered`: short-lived copies in a near cache, in front of a far one that may be down.

use super::interface::{Cache, declare, interface, methods};
use super::redis;
use crate::offload::failures::{self, catch_exception};
use crate::offload::parts::{delegate, elements, is_nothing, list};
use crate::offload::time::Seconds;
use crate::zend::{Call, Class, ClassCell, Object, OwnedArray, PhpResult, Property, Zval, method};

static CLASS: ClassCell = ClassCell::new();

const NEAR: Property = Property::new(0, "near");
const FAR: Property = Property::new(1, "far");
const NEAR_TTL: Property = Property::new(2, "near_ttl");

struct Tiered;

pub fn register() {
    let class =
        declare("Tiered", Some(method!("__construct($near, $far, $near_ttl = 1.0)", construct)), methods!(Tiered));
    CLASS.set(class.private(NEAR, ()).private(FAR, ()).private(NEAR_TTL, 1.0).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

fn construct(call: &Call) -> PhpResult<()> {
    let near = call.object(0, interface())?;
    let far = call.object(1, interface())?;
    if let Some(near_ttl) = call.given(2) {
        call.this().set(NEAR_TTL, Seconds::parse(near_ttl, "$near_ttl")?);
    }
    call.this().set(NEAR, near);
    call.this().set(FAR, far);
    Ok(())
}

pub fn near_ttl(this: &Object) -> PhpResult<Seconds> {
    Seconds::parse(&this.get(NEAR_TTL), "$near_ttl")
}

/// Null if the far side is down.
fn ask_far(this: &Object, method: &str, arguments: &[Zval]) -> PhpResult {
    let is_resting = match method {
        "set" => redis::rests_from_writing(&this.get(FAR))?,
        _ => redis::rests_from_reading(&this.get(FAR))?,
    };
    if is_resting {
        return Ok(Zval::NULL);
    }
    delegate(this, FAR, method, arguments).or_else(|thrown| catch_exception(thrown).map(|_| Zval::NULL))
}

/// Copies a value to the near side, for no longer than the value's own `ttl` where that is known.
fn keep_near(this: &Object, key: &Zval, value: Zval, ttl: Option<Seconds>, options: &Zval) -> PhpResult {
    let near_ttl = near_ttl(this)?;
    if !is_nothing(&value) && !near_ttl.is_zero() {
        let ttl = ttl.map_or(near_ttl, |ttl| ttl.min(near_ttl));
        if !delegate(this, NEAR, "set", &[key.clone(), value.clone(), ttl.into(), options.clone()])?.is_truthy() {
            // Or the copy before it would go on being served.
            delegate(this, NEAR, "delete", &[list([key.clone()]), options.clone()])?;
        }
    }
    Ok(value)
}

pub fn get_far_first(this: &Object, key: &Zval, options: &Zval) -> PhpResult {
    let far = get_from_far(this, key, options)?;
    if is_nothing(&far) { delegate(this, NEAR, "get", &[key.clone(), options.clone()]) } else { Ok(far) }
}

fn get_from_far(this: &Object, key: &Zval, options: &Zval) -> PhpResult {
    keep_near(this, key, ask_far(this, "get", &[key.clone(), options.clone()])?, None, options)
}

impl Cache for Tiered {
    fn get(this: &Object, key: &Zval, options: &Zval) -> PhpResult {
        let near = delegate(this, NEAR, "get", &[key.clone(), options.clone()])?;
        if is_nothing(&near) { get_from_far(this, key, options) } else { Ok(near) }
    }

    fn get_many(this: &Object, keys: &Zval, options: &Zval) -> PhpResult {
        let near = delegate(this, NEAR, "getMany", &[keys.clone(), options.clone()])?;
        let pairs = || elements(keys).zip(elements(&near).chain(std::iter::repeat(Zval::NULL)));
        let missing: OwnedArray = pairs().filter(|(_, value)| is_nothing(value)).map(|(key, _)| key).collect();
        if missing.len() == 0 {
            return Ok(near);
        }
        let far = ask_far(this, "getMany", &[missing.into(), options.clone()])?;
        let mut far = elements(&far);
        let fill = |(key, value)| {
            if is_nothing(&value) { keep_near(this, &key, far.next().into(), None, options) } else { Ok(value) }
        };
        pairs().map(fill).collect::<PhpResult<OwnedArray>>().map(Zval::from)
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, options: &Zval) -> PhpResult<bool> {
        let is_stored = ask_far(this, "set", &[key.clone(), value.clone(), ttl.into(), options.clone()])?.is_truthy();
        keep_near(this, &key, value, Some(ttl), options).map(|_| is_stored)
    }

    /// The far side first, lest a reader copy the old value back.
    fn delete(this: &Object, keys: &Zval, options: &Zval) -> PhpResult<i64> {
        let arguments = [keys.clone(), options.clone()];
        // The old value must go, which is worth another timeout.
        let count = match delegate(this, FAR, "delete", &arguments) {
            Ok(count) => count.as_int().unwrap_or(0),
            Err(thrown) => failures::log("delete", &catch_exception(thrown)?).map(|()| 0)?,
        };
        delegate(this, NEAR, "delete", &arguments).map(|_| count)
    }
}
