//! `ZM\Store\WorkerCache`

use zm_store::{Deadline, Key, Store, Value};

use crate::errors::invalid_argument;
use crate::request;
use crate::space;
use crate::state::{self, Failure, Refusal, Write};
use crate::value::stored;
use crate::zend::{Call, ClassBuilder, PhpResult, View, Zval, method};

const MAX_KEY_BYTES: usize = 4096;
/// What PHP allows around a numeric string.
const BLANKS: [char; 6] = [' ', '\t', '\n', '\r', '\x0b', '\x0c'];

/// The framework declares no types for keys and `$async`, so whatever worked there is taken. `$async` is never read.
pub fn register() {
    let methods = [
        method!(lenient "static get(int|string $key): mixed", get),
        method!(lenient "static set(int|string $key, mixed $value, bool $async = false): bool", set),
        method!(lenient "static unset(int|string $key, bool $async = false): bool", unset),
        method!(lenient "static add(int|string $key, int $value, bool $async = false): bool", add),
        method!(lenient "static sub(int|string $key, int $value, bool $async = false): bool", sub),
        method!(lenient "static hasKey(int|string $key, mixed $subkey): bool", has_key),
    ];
    ClassBuilder::class("ZM\\Store\\WorkerCache", None, &methods).finish();
}

#[inline(always)]
fn get(call: &Call) -> PhpResult {
    state::read(space::WORKER, call.array_key(0)?)
}

#[inline(always)]
fn set(call: &Call) -> PhpResult<bool> {
    let name = call.array_key(0)?.bytes();
    write(name, |store, key| {
        Ok(store.set(key, state::encode(store, space::WORKER, call.value(1), 0)?.value(), Deadline::NEVER)?)
    })
}

fn unset(call: &Call) -> PhpResult<bool> {
    let name = call.array_key(0)?.bytes();
    Ok(state::store().is_ok_and(|store| request::reader().remove(store, &store.key(space::WORKER, name)).is_ok()))
}

fn add(call: &Call) -> PhpResult<bool> {
    count(call, i64::checked_add)
}

fn sub(call: &Call) -> PhpResult<bool> {
    count(call, i64::checked_sub)
}

fn count(call: &Call, step: fn(i64, i64) -> Option<i64>) -> PhpResult<bool> {
    let name = call.array_key(0)?.bytes();
    let amount = call.int(1)?;
    let as_count = |value: Value| if value.tag == stored::tag::NULL { Some(0) } else { stored::as_int(value) };
    write(name, |store, key| {
        state::count(store, key, as_count, || Deadline::NEVER, |count| step(count, amount)).map(drop)
    })
}

/// As `isset($value[$subkey])`, which also works on the offsets of a string.
fn has_key(call: &Call) -> PhpResult<bool> {
    let name = call.array_key(0)?;
    let value = state::read(space::WORKER, name)?;
    let subkey = call.value(1).view();
    let index = match subkey {
        View::Null => Some(0),
        View::Bool(flag) => Some(flag.into()),
        View::Int(int) => Some(int),
        View::Float(float) => Some(if float.is_finite() { float as i64 } else { 0 }),
        View::String(string) => {
            str::from_utf8(string.bytes()).ok().and_then(|text| text.trim_matches(BLANKS).parse().ok())
        }
        _ if value.as_array().is_some() => return Err(call.type_error(1, "string|int")),
        _ => None,
    };
    let is_set = |element: Option<Zval>| element.is_some_and(|element| !element.is_null());
    Ok(match (value.view(), subkey) {
        (View::Array(array), View::Null) => is_set(array.get("")),
        (View::Array(array), View::String(name)) => is_set(array.get(name.bytes())),
        (View::Array(array), _) => is_set(index.and_then(|index| array.at(index))),
        (View::String(text), _) => index.is_some_and(|index| has_offset(text.bytes(), index)),
        _ => false,
    })
}

/// A negative offset counts from the end.
fn has_offset(text: &[u8], offset: i64) -> bool {
    let len = text.len() as u64;
    if offset < 0 { offset.unsigned_abs() <= len } else { offset.unsigned_abs() < len }
}

#[inline(always)]
fn write(name: &[u8], work: impl FnOnce(&Store, &Key) -> Write) -> PhpResult<bool> {
    let attempt = || {
        let store = state::store()?;
        if name.len() > MAX_KEY_BYTES {
            return Err(state::refuse(space::WORKER, Refusal::KeyTooLong { len: name.len(), limit: MAX_KEY_BYTES }));
        }
        work(store, &store.key(space::WORKER, name))
    };
    match attempt() {
        Err(Failure::Thrown(thrown)) => Err(thrown),
        Err(Failure::BadValue(cause)) => Err(invalid_argument(cause.to_string())),
        written => Ok(written.is_ok()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_has_offsets_from_both_ends() {
        let offsets = [i64::MIN, -3, -2, -1, 0, 1, 2, i64::MAX];
        let found: Vec<_> = offsets.into_iter().filter(|&offset| has_offset(b"ab", offset)).collect();
        assert_eq!(found, [-2, -1, 0, 1]);
    }
}
