//! The methods that read and write entries.

use std::cell::Cell;

use zm_store::{Change, Deadline, Limit, Store, clock};

use super::write::{marking, write};
use crate::request;
use crate::space;
use crate::state::{self, Refusal, Write};
use crate::table;
use crate::value::{Encoded, stored};
use crate::zend::{Call, OwnedArray, PhpResult, Zval, guarded};

const NO_DEADLINE: i64 = -1;
/// The `$expire` that marks a key as persistent.
const PERSISTENT: i64 = -2;

#[inline(always)]
pub fn get(call: &Call) -> PhpResult {
    state::read(space::LIGHT, call.php_string(0)?)
}

pub fn isset(call: &Call) -> PhpResult<bool> {
    let name = call.string(0)?;
    let found = table::store().and_then(|store| store.find(&store.key(space::LIGHT, name)));
    Ok(found.is_some_and(|found| found.tag() != stored::tag::NULL))
}

pub fn get_expire(call: &Call) -> PhpResult<Option<i64>> {
    let now = now();
    Ok(deadline_of(call.string(0)?).map(|deadline| deadline.unix_seconds().map_or(NO_DEADLINE, |at| at - now)))
}

pub fn get_expire_ts(call: &Call) -> PhpResult<Option<i64>> {
    Ok(deadline_of(call.string(0)?).map(|deadline| deadline.unix_seconds().unwrap_or(NO_DEADLINE)))
}

pub fn get_all(_: &Call) -> PhpResult<OwnedArray> {
    let mut all = OwnedArray::new();
    let Some(store) = table::store() else { return Ok(all) };
    let mut names = Vec::new();
    store.list(space::LIGHT, |entry| names.push(entry.name.to_vec()));
    names.sort_unstable();
    // Copies, so that one call neither uses up the request's pins nor flushes its memo.
    for name in &names {
        let key = store.key(space::LIGHT, name);
        if let Some(snapshot) = store.snapshot(&key)
            && let Some(value) = request::reader().restore(&key, &snapshot)?
        {
            guarded(|| all.set(name, value))?;
        }
    }
    Ok(all)
}

pub fn get_memory_usage(_: &Call) -> PhpResult<u64> {
    Ok(table::store().map_or(0, |store| store.size() as u64))
}

#[inline(always)]
pub fn set(call: &Call) -> PhpResult {
    let name = call.string(0)?;
    let expire = expire_argument(call, 2)?;
    if expire == PERSISTENT {
        return set_persistent(name, call.value(1));
    }
    write(name, |store, key| {
        store.set(key, encode(store, call.value(1))?.value(), deadline_in(expire))?;
        Ok(true)
    })
}

#[inline(never)]
fn set_persistent(name: &[u8], value: &Zval) -> PhpResult {
    write(name, |store, key| {
        let encoded = encode(store, value)?;
        marking(store, name, || Ok(store.set(key, encoded.value(), Deadline::NEVER)?), || true).map(|()| true)
    })
}

pub fn add(call: &Call) -> PhpResult {
    let name = call.string(0)?;
    let expire = expire_argument(call, 2)?;
    write(name, |store, key| {
        let encoded = encode(store, call.value(1))?;
        let deadline = deadline_in(expire);
        let add = || {
            Ok(store.change(key, |current| match current {
                None => (Change::Put(encoded.value(), deadline), Ok(true)),
                Some(_) => (Change::Keep, Err(Refusal::Present)),
            })??)
        };
        if expire == PERSISTENT { marking(store, name, add, || true) } else { add() }
    })
}

pub fn update(call: &Call) -> PhpResult {
    write(call.string(0)?, |store, key| {
        let encoded = encode(store, call.value(1))?;
        Ok(store.change(key, |current| match current {
            Some(current) => (Change::Put(encoded.value(), current.deadline()), Ok(true)),
            None => (Change::Keep, Err(Refusal::Absent)),
        })??)
    })
}

pub fn increment(call: &Call) -> PhpResult {
    let name = call.string(0)?;
    let by = call.optional(1, Call::int)?.unwrap_or(1);
    let expire = expire_argument(call, 2)?;
    if expire == PERSISTENT {
        return increment_persistent(name, by);
    }
    write(name, |store, key| {
        state::count(store, key, stored::as_int, || deadline_in(expire), |count| count.checked_add(by))
    })
}

/// Like a deadline, the mark is only for a key that was absent.
#[inline(never)]
fn increment_persistent(name: &[u8], by: i64) -> PhpResult {
    let was_absent = Cell::new(false);
    let deadline = || {
        was_absent.set(true);
        Deadline::NEVER
    };
    write(name, |store, key| {
        marking(
            store,
            name,
            || state::count(store, key, stored::as_int, deadline, |count| count.checked_add(by)),
            || was_absent.get(),
        )
    })
}

pub fn compare_and_swap(call: &Call) -> PhpResult {
    write(call.string(0)?, |store, key| {
        let encoded = encode(store, call.value(2))?;
        // Comparing needs the engine, so it is done outside the lock, and again if the entry has changed meanwhile.
        loop {
            let snapshot = store.snapshot(key).ok_or(Refusal::Absent)?;
            if !request::reader().restore(key, &snapshot)?.ok_or(Refusal::Absent)?.is_identical(call.value(1)) {
                return Err(Refusal::Unexpected.into());
            }
            let swapped = store.change(key, |current| match current.filter(|current| current.matches(&snapshot)) {
                Some(current) => (Change::Put(encoded.value(), current.deadline()), true),
                None => (Change::Keep, false),
            })?;
            if swapped {
                return Ok(true);
            }
        }
    })
}

pub fn unset(call: &Call) -> PhpResult {
    write(
        call.string(0)?,
        |store, key| if request::reader().remove(store, key)? { Ok(true) } else { Err(Refusal::Absent.into()) },
    )
}

#[inline(always)]
fn encode<'a>(store: &Store, value: &'a Zval) -> Write<Encoded<'a>> {
    state::encode(store, space::LIGHT, value, store.limit(Limit::ValueWeight))
}

#[inline(always)]
fn expire_argument(call: &Call, index: u32) -> PhpResult<i64> {
    Ok(call.optional(index, Call::int)?.unwrap_or(NO_DEADLINE))
}

/// As in the framework, every negative `$expire` means no deadline.
#[inline(always)]
fn deadline_in(expire: i64) -> Deadline {
    if expire < 0 { Deadline::NEVER } else { Deadline::at_second(now().saturating_add(expire)) }
}

fn deadline_of(name: &[u8]) -> Option<Deadline> {
    let store = table::store()?;
    store.find(&store.key(space::LIGHT, name)).map(|found| found.deadline())
}

/// As `time()`.
fn now() -> i64 {
    (clock::now_ms() / 1000).cast_signed()
}
