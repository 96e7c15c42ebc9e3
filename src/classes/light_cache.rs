//! `ZM\Store\LightCache`

use std::cell::Cell;

use zm_store::{Change, Deadline, Key, Limit, Space, Store, clock};

use super::light_persistence::{self, PERSISTENT, marking};
use super::state::{self, Failure, Refusal, Write};
use crate::persistence::MAX_KEY_BYTES;
use crate::value::{self, Encoded, stored, table};
use crate::zend::{Call, ClassBuilder, ClassCell, OwnedArray, PhpResult, Zval, guarded, method};

const NO_DEADLINE: i64 = -1;

static CLASS: ClassCell = ClassCell::new();

pub fn register() {
    // The lenient ones are those that the framework has too.
    let methods = [
        method!(lenient "static set(string $key, mixed $value, int $expire = -1): bool", set),
        method!(lenient "static update(string $key, mixed $value): bool", update),
        method!(lenient "static get(string $key): mixed", get, quickly: recall),
        method!(lenient "static getExpire(string $key): ?int", get_expire),
        method!(lenient "static getExpireTS(string $key): ?int", get_expire_ts),
        method!(lenient "static isset(string $key): bool", isset),
        method!(lenient "static unset(string $key): bool", unset),
        method!(lenient "static getAll(): array", get_all),
        method!(lenient "static getMemoryUsage(): int", get_memory_usage),
        method!(lenient "static addPersistence(string $key): bool", light_persistence::add_persistence),
        method!(lenient "static removePersistence(string $key): bool", light_persistence::remove_persistence),
        method!(lenient "static savePersistence(): bool", light_persistence::save_persistence),
        method!(lenient "static init(array $config): bool", light_persistence::init),
        method!("static add(string $key, mixed $value, int $expire = -1): bool", add),
        method!("static increment(string $key, int $by = 1, int $expire = -1): int|false", increment),
        method!("static compareAndSwap(string $key, mixed $expected, mixed $value): bool", compare_and_swap),
    ];
    let class = ClassBuilder::class("ZM\\Store\\LightCache", None, &methods);
    CLASS.set(class.public_static("last_error", Zval::permanent("")).finish());
}

#[inline(always)]
fn recall(call: &Call) -> Option<Zval> {
    state::recall(Space::Light, call.string_among(1)?)
}

#[inline(always)]
fn get(call: &Call) -> PhpResult {
    state::read(Space::Light, call.php_string(0)?)
}

fn isset(call: &Call) -> PhpResult<bool> {
    let name = call.string(0)?;
    let found = table::store().and_then(|store| store.find(&store.key(Space::Light, name)));
    Ok(found.is_some_and(|found| found.tag() != stored::tag::NULL))
}

fn get_expire(call: &Call) -> PhpResult<Option<i64>> {
    let now = now();
    Ok(deadline_of(call.string(0)?).map(|deadline| deadline.unix_seconds().map_or(NO_DEADLINE, |at| at - now)))
}

fn get_expire_ts(call: &Call) -> PhpResult<Option<i64>> {
    Ok(deadline_of(call.string(0)?).map(|deadline| deadline.unix_seconds().unwrap_or(NO_DEADLINE)))
}

fn get_all(_: &Call) -> PhpResult<OwnedArray> {
    let mut all = OwnedArray::new();
    let Some(store) = table::store() else { return Ok(all) };
    let mut names = Vec::new();
    store.list(Space::Light, |entry| names.push(entry.name.to_vec()));
    names.sort_unstable();
    // Copies, so that one call neither uses up the request's pins nor flushes its memo.
    for name in &names {
        if let Some(snapshot) = store.snapshot(&store.key(Space::Light, name)) {
            let value = value::restore(snapshot)?;
            guarded(|| all.set(name, value))?;
        }
    }
    Ok(all)
}

fn get_memory_usage(_: &Call) -> PhpResult<u64> {
    Ok(table::store().map_or(0, |store| store.size() as u64))
}

#[inline(always)]
fn set(call: &Call) -> PhpResult {
    let (name, expire) = (call.string(0)?, expire_argument(call, 2)?);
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

fn add(call: &Call) -> PhpResult {
    let (name, expire) = (call.string(0)?, expire_argument(call, 2)?);
    write(name, |store, key| {
        let (encoded, deadline) = (encode(store, call.value(1))?, deadline_in(expire));
        let add = || {
            Ok(store.change(key, |current| match current {
                None => (Change::Put(encoded.value(), deadline), Ok(true)),
                Some(_) => (Change::Keep, Err(Refusal::Present)),
            })??)
        };
        if expire == PERSISTENT { marking(store, name, add, || true) } else { add() }
    })
}

fn update(call: &Call) -> PhpResult {
    write(call.string(0)?, |store, key| {
        let encoded = encode(store, call.value(1))?;
        Ok(store.change(key, |current| match current {
            Some(current) => (Change::Put(encoded.value(), current.deadline()), Ok(true)),
            None => (Change::Keep, Err(Refusal::Absent)),
        })??)
    })
}

fn increment(call: &Call) -> PhpResult {
    let (name, by, expire) = (call.string(0)?, call.optional(1, Call::int)?.unwrap_or(1), expire_argument(call, 2)?);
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

fn compare_and_swap(call: &Call) -> PhpResult {
    write(call.string(0)?, |store, key| {
        let encoded = encode(store, call.value(2))?;
        // Comparing needs the engine, so it is done outside the lock, and again if the entry has changed meanwhile.
        loop {
            let snapshot = store.snapshot(key).ok_or(Refusal::Absent)?;
            if !value::restore(snapshot.clone())?.is_identical(call.value(1)) {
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

fn unset(call: &Call) -> PhpResult {
    write(call.string(0)?, |store, key| if store.remove(key)? { Ok(true) } else { Err(Refusal::Absent.into()) })
}

/// Checks the key and runs `work`. A refusal gives false, and its reason goes to `$last_error`.
#[inline(always)]
pub(super) fn write<T: Into<Zval>>(name: &[u8], work: impl FnOnce(&'static Store, &Key) -> Write<T>) -> PhpResult {
    let attempt = || {
        let store = state::store()?;
        check_key(name).map_err(|refusal| state::refuse(store, refusal))?;
        work(store, &store.key(Space::Light, name))
    };
    match attempt() {
        Ok(result) => Ok(result.into()),
        Err(Failure::Thrown(thrown)) => Err(thrown),
        Err(Failure::Refused(refusal)) => Ok(fail(&refusal).into()),
    }
}

/// Sets `$last_error`, and returns false.
#[cold]
pub(super) fn fail(reason: &dyn std::fmt::Display) -> bool {
    CLASS.get().set_static("last_error", reason.to_string());
    false
}

#[inline(always)]
fn check_key(name: &[u8]) -> Result<(), Refusal> {
    if name.len() > MAX_KEY_BYTES {
        return Err(Refusal::KeyTooLong { len: name.len(), limit: MAX_KEY_BYTES });
    }
    if is_plain_ascii(name) || (!name.contains(&0) && str::from_utf8(name).is_ok()) {
        Ok(())
    } else {
        Err(Refusal::KeyNotText)
    }
}

/// Eight bytes at a time: one that is zero or past 127 shows in its top bit, before or after subtracting one.
#[inline(always)]
fn is_plain_ascii(name: &[u8]) -> bool {
    let Some(last) = name.last_chunk() else { return name.iter().all(|byte| (1..128).contains(byte)) };
    let is_plain = |word: u64| (word | word.wrapping_sub(u64::MAX / 255)) & (u64::MAX / 255 * 128) == 0;
    is_plain(u64::from_ne_bytes(*last)) && name.as_chunks().0.iter().all(|&word| is_plain(u64::from_ne_bytes(word)))
}

#[inline(always)]
fn encode<'a>(store: &Store, value: &'a Zval) -> Write<Encoded<'a>> {
    state::encode(store, value, store.limit(Limit::ValueWeight))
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
    store.find(&store.key(Space::Light, name)).map(|found| found.deadline())
}

/// As `time()`.
fn now() -> i64 {
    (clock::now_ms() / 1000).cast_signed()
}
