//! `Aol\Offload\OffloadResult`

use super::deferred;
use super::entry::Entry;
use super::job::Job;
use crate::offload::parts::{caught, exactly, list};
use crate::offload::time;
use crate::zend::{Call, ClassBuilder, ClassCell, Object, PhpResult, Property, View, Zval, method, throw_object};

static CLASS: ClassCell = ClassCell::new();

/// The data, or a deferred.
const DATA: Property = Property::new(0, "data");
const FROM_CACHE: Property = Property::new(1, "from_cache");
const EXPIRES: Property = Property::new(2, "expires");
/// The job to tell if the deferred fails.
const JOB: Property = Property::new(3, "job");
/// True while the last good result may yet take the deferred's place.
const MAY_FALL_BACK: Property = Property::new(4, "may_fall_back");
/// It is the last good result, which counts as stale whatever its age.
const HAS_FALLEN_BACK: Property = Property::new(5, "has_fallen_back");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freshness {
    Miss,
    Stale,
    Fresh,
}

pub fn register() {
    let methods = [
        method!("__construct($data, $from_cache, $expires)", construct),
        method!("static miss()", |_: &Call| miss()),
        method!("getData()", get_data),
        method!("getDeferred()", get_deferred),
        method!("isFromCache()", |call: &Call| Ok(is_from_cache(call.this()))),
        method!("getExpireTime()", |call: &Call| Ok(expires(call.this()) as i64)),
        method!("getStaleTime()", get_stale_time),
        method!("isStale()", |call: &Call| Ok(own_freshness(call.this()) == Freshness::Stale)),
    ];
    let class = ClassBuilder::class("Aol\\Offload\\OffloadResult", None, &methods).private(DATA, ());
    let class = class.private(FROM_CACHE, false).private(EXPIRES, 0_i64).private(JOB, ());
    CLASS.set(class.private(MAY_FALL_BACK, false).private(HAS_FALLEN_BACK, false).finish());
}

fn construct(call: &Call) -> PhpResult<()> {
    call.this().set(DATA, call.value(0).clone());
    call.this().set(FROM_CACHE, call.value(1).is_truthy());
    call.this().set(EXPIRES, call.value(2).clone());
    Ok(())
}

fn get_data(call: &Call) -> PhpResult {
    let data = call.this().get(DATA);
    if !deferred::is_deferred(&data) {
        return Ok(data);
    }
    match Job::from_value(&call.this().replace(JOB, ())) {
        Some(job) if call.this().replace(MAY_FALL_BACK, false).is_truthy() => {
            settle(call.this(), caught(job.wait(data))?, &job)
        }
        Some(job) => job.wait(data),
        None => data.call_method("wait", &[]),
    }
}

fn get_deferred(call: &Call) -> PhpResult {
    if call.this().get(MAY_FALL_BACK).is_truthy() {
        return deferred::pending(list([call.this().into(), "getData".into()]));
    }
    let data = call.this().get(DATA);
    if deferred::is_deferred(&data) { Ok(data) } else { deferred::complete(data) }
}

/// Fractional only if the time when freshness ends is.
fn get_stale_time(call: &Call) -> PhpResult {
    let stale_time = time::now() - expires(call.this());
    let is_fractional = matches!(call.this().get(EXPIRES).view(), View::Float(_));
    Ok(if is_fractional { stale_time.into() } else { (stale_time.floor() as i64).into() })
}

pub fn miss() -> PhpResult {
    CLASS.get().instantiate()
}

#[inline]
pub fn cached(entry: Option<Entry>) -> PhpResult {
    let Some(Entry { data, fresh_until }) = entry else { return miss() };
    build([(DATA, data), (FROM_CACHE, true.into()), (EXPIRES, fresh_until)])
}

/// What a task has just returned.
pub fn computed(data: Zval, job: Job) -> PhpResult {
    let must_be_told = deferred::is_deferred(&data) && !deferred::drops_callbacks(&data);
    build([(DATA, data), (JOB, must_be_told.then(|| Zval::from(job)).into())])
}

/// As `computed`, with `stale_if_error`.
pub fn or_last_good(outcome: PhpResult, job: Job) -> PhpResult {
    match caught(outcome)? {
        Ok(data) if deferred::is_deferred(&data) => {
            build([(DATA, data), (JOB, job.into()), (MAY_FALL_BACK, true.into())])
        }
        outcome => {
            let result = miss()?;
            settle(result.as_object().expect("a result is an object"), outcome, &job)?;
            Ok(result)
        }
    }
}

/// Gives a result its job's data or, if the task has failed, the last good result. Without one, it throws what the job did.
fn settle(result: &Object, outcome: Result<Zval, Zval>, job: &Job) -> PhpResult {
    if let Some(Entry { data, fresh_until }) = job.fall_back(outcome.as_ref().err())? {
        result.set(DATA, data);
        result.set(FROM_CACHE, true);
        result.set(EXPIRES, fresh_until);
        result.set(HAS_FALLEN_BACK, true);
    } else {
        result.set(DATA, outcome.map_err(throw_object)?);
    }
    Ok(result.get(DATA))
}

#[inline]
fn build<const N: usize>(properties: [(Property, Zval); N]) -> PhpResult {
    let result = miss()?;
    if let Some(object) = result.as_object() {
        for (property, value) in properties {
            object.set(property, value);
        }
    }
    Ok(result)
}

#[inline]
pub fn freshness(result: &Zval) -> PhpResult<Freshness> {
    Ok(match exactly(result, CLASS.get()) {
        Some(result) => own_freshness(result),
        None if !result.call_method("isFromCache", &[])?.is_truthy() => Freshness::Miss,
        None if result.call_method("isStale", &[])?.is_truthy() => Freshness::Stale,
        None => Freshness::Fresh,
    })
}

/// The exact time when freshness ends, which tells one version of an entry from the next. Null if unknown.
pub fn version(result: &Zval) -> Zval {
    exactly(result, CLASS.get()).map(|result| result.get(EXPIRES)).into()
}

#[inline]
fn own_freshness(result: &Object) -> Freshness {
    if !is_from_cache(result) {
        Freshness::Miss
    } else if time::has_come(&result.get(EXPIRES)) || matches!(result.get(HAS_FALLEN_BACK).view(), View::Bool(true)) {
        Freshness::Stale
    } else {
        Freshness::Fresh
    }
}

#[inline]
fn is_from_cache(result: &Object) -> bool {
    matches!(result.get(FROM_CACHE).view(), View::Bool(true))
}

fn expires(result: &Object) -> f64 {
    time::number(&result.get(EXPIRES)).unwrap_or(0.0)
}
