//! The functions that read and write: their arguments, their forms for many keys, and their warnings, in APCu's words.

use super::iterator;
use crate::apcu::entries::{Entries, Existing};
use crate::request;
use crate::zend::{Array, Call, OwnedArray, PhpResult, Str, View, Zval, runtime};

const BAD_KEY_TO_FETCH: &str = "apc_fetch() expects a string or array of strings.";
const BAD_KEY_TO_TEST: &str = "apc_exists() expects a string or array of strings.";
const BAD_KEY_TO_STORE: &str = "apc_store expects key parameter to be a string or an array of key/value pairs.";
const BAD_KEY_TO_DELETE: &str = "apc_delete() expects a string, array of strings, or APCIterator instance";
/// What the array forms of store and add give for a key that was not written.
const FAILED: i64 = -1;
/// Fewer keys gain less from overlapping their waits for memory than it costs.
const SMALLEST_BATCH: usize = 3;

#[inline(always)]
pub fn fetch(call: &Call) -> PhpResult {
    let fetched = match (call.value(0).as_string(), Entries::open()) {
        (Some(name), Some(entries)) => entries.fetch(name),
        (_, entries) => fetch_otherwise(call.value(0), entries),
    };
    // Also when a hook has thrown.
    call.passed(1).map_or(Ok(()), |success| success.assign_flag(matches!(fetched, Ok(Some(_)))))?;
    Ok(fetched?.unwrap_or_else(|| false.into()))
}

#[inline(never)]
fn fetch_otherwise(key: &Zval, entries: Option<Entries>) -> PhpResult<Option<Zval>> {
    let read = |name: &Str| entries.map_or(Ok(None), |entries| entries.fetch(name));
    let Some(names) = key.as_array() else { return key.to_php_string()?.as_string().map_or(Ok(None), read) };
    let is_batch = names.len() >= SMALLEST_BATCH && names.slots().all(|(_, name)| name.as_string().is_some());
    let found = match entries.filter(|_| is_batch) {
        Some(entries) => fetch_batch(entries, names),
        None => map_keys(names, BAD_KEY_TO_FETCH, read),
    };
    found.map(|found| Some(found.into()))
}

fn fetch_batch(entries: Entries, names: &Array) -> PhpResult<OwnedArray> {
    let names: Vec<_> = names.values().collect();
    let texts = names.iter().filter_map(Zval::as_string);
    request::reader().fetch_batch(entries.store, texts, |name| entries.key(name), |_, fetch| fetch())
}

/// An array by key of what `find` gives.
#[inline(always)]
fn map_keys(names: &Array, complaint: &str, find: impl Fn(&Str) -> PhpResult<Option<Zval>>) -> PhpResult<OwnedArray> {
    let mut found = OwnedArray::new();
    for name in names.values() {
        match name.as_string() {
            Some(name) => {
                if let Some(value) = find(name)? {
                    found.set_shared(name, value);
                }
            }
            None => runtime::warn_as_function(complaint)?,
        }
    }
    Ok(found)
}

pub fn exists(call: &Call) -> PhpResult {
    let has = |name: &Str| Entries::open().is_some_and(|entries| entries.has(name.bytes()));
    match call.value(0).view() {
        View::String(name) => Ok(has(name).into()),
        View::Array(names) => {
            map_keys(names, BAD_KEY_TO_TEST, |name| Ok(has(name).then(|| true.into()))).map(Zval::from)
        }
        _ => Ok(call.value(0).to_php_string()?.as_string().is_some_and(has).into()),
    }
}

#[inline(always)]
pub fn store(call: &Call) -> PhpResult {
    write(call, Existing::Replace)
}

pub fn add(call: &Call) -> PhpResult {
    write(call, Existing::Claim)
}

#[inline(always)]
fn write(call: &Call, existing: Existing) -> PhpResult {
    let ttl = call.optional(2, Call::int)?.unwrap_or(0);
    match (call.value(0).view(), call.passed(1).zip(Entries::open())) {
        (View::String(name), Some((value, entries))) => {
            entries.save(name.bytes(), value, ttl, existing).map(Zval::from)
        }
        (View::String(_), None) => Ok(false.into()),
        (View::Array(pairs), _) => write_pairs(pairs, ttl, existing),
        _ => runtime::warn_as_function(BAD_KEY_TO_STORE).map(|()| false.into()),
    }
}

/// Gives the keys that were not written.
#[inline(never)]
fn write_pairs(pairs: &Array, ttl: i64, existing: Existing) -> PhpResult {
    let entries = Entries::open();
    let mut failed = None;
    for (key, value) in pairs.iter() {
        let name = key.key_name();
        if !entries.map_or(Ok(false), |entries| entries.save(&name, &value, ttl, existing))? {
            failed.get_or_insert_with(OwnedArray::new).set(name, FAILED);
        }
    }
    Ok(failed.map_or_else(Zval::empty_array, Zval::from))
}

pub fn delete(call: &Call) -> PhpResult {
    let delete = |key: &Zval| match key.as_bytes() {
        Some(name) => Ok(Entries::open().is_some_and(|entries| entries.delete(name))),
        None => runtime::warn_as_function(BAD_KEY_TO_DELETE).map(|()| false),
    };
    match call.value(0).view() {
        View::Array(keys) => {
            let mut left = OwnedArray::new();
            for key in keys.values() {
                if !delete(&key)? {
                    left.push(key);
                }
            }
            Ok(left.into())
        }
        View::Object(object) => iterator::delete_matches(object).map(Zval::from),
        _ => delete(call.value(0)).map(Zval::from),
    }
}

pub fn increment(call: &Call) -> PhpResult {
    add_step(call, 1)
}

pub fn decrement(call: &Call) -> PhpResult {
    add_step(call, -1)
}

fn add_step(call: &Call, sign: i64) -> PhpResult {
    let name = call.string(0)?;
    let step = call.optional(1, Call::int)?.unwrap_or(1);
    let ttl = call.optional(3, Call::int)?.unwrap_or(0);
    let sum = Entries::open().and_then(|entries| entries.add_to_int(name, step.wrapping_mul(sign), ttl));
    call.passed(2).map_or(Ok(()), |success| success.assign_flag(sum.is_some()))?;
    Ok(sum.map_or_else(|| false.into(), Zval::from))
}

pub fn compare_and_swap(call: &Call) -> PhpResult<bool> {
    let name = call.string(0)?;
    let old = call.int(1)?;
    let new = call.int(2)?;
    Ok(Entries::open().is_some_and(|entries| entries.compare_and_swap(name, old, new)))
}
