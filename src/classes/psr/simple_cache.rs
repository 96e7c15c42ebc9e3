//! `ZM\Cache\SimpleCache`

use std::borrow::Cow;

use super::int_keys::IntKeys;
use super::namespace::{self, Namespace};
use super::{key, lifetime};
use crate::errors::invalid_argument;
use crate::zend::{Call, Class, ClassBuilder, OwnedArray, PhpResult, Zval, method};

const INT_KEYS: IntKeys = IntKeys::at(namespace::PROPERTY_COUNT);

/// Arguments are `mixed`, so that a bad one gets the standard's exception and not a `TypeError`.
pub fn register(interface: Class) -> Class {
    let methods = [
        namespace::CONSTRUCTOR,
        method!("get(mixed $key, mixed $default = null): mixed", get),
        method!("set(mixed $key, mixed $value, mixed $ttl = null): bool", set),
        method!("delete(mixed $key): bool", |call: &Call| entries(call).delete(key::checked(&*given_key(call)?)?)),
        method!("clear(): bool", |call: &Call| entries(call).clear()),
        method!("getMultiple(mixed $keys, mixed $default = null): array", get_multiple),
        method!("setMultiple(mixed $values, mixed $ttl = null): bool", set_multiple),
        method!("deleteMultiple(mixed $keys): bool", delete_multiple),
        method!("has(mixed $key): bool", |call: &Call| entries(call).has(key::checked_string(&*given_key(call)?)?)),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\SimpleCache", None, &methods).implements(interface);
    namespace::LINK.declare(INT_KEYS.declare(namespace::declare_properties(class))).finish()
}

#[inline(always)]
pub fn entries(call: &Call) -> Namespace<'_> {
    Namespace::of(call.this())
}

#[inline(always)]
pub fn given_key(call: &Call) -> PhpResult<Cow<'_, Zval>> {
    INT_KEYS.restore(call.this(), call.value(0))
}

#[inline(always)]
fn get(call: &Call) -> PhpResult {
    Ok(entries(call).fetch(&*given_key(call)?)?.unwrap_or_else(|| default(call)))
}

#[inline(always)]
fn default(call: &Call) -> Zval {
    call.given(1).cloned().into()
}

#[inline(always)]
fn set(call: &Call) -> PhpResult<bool> {
    entries(call).save(key::checked(&*given_key(call)?)?, call.value(1), lifetime::after(call.given(2))?)
}

fn get_multiple(call: &Call) -> PhpResult<OwnedArray> {
    let keys = INT_KEYS.keys_to_return(call.this(), iterable(call)?)?;
    let names: Vec<_> = keys.iter().filter_map(|key| key.as_string()).collect();
    entries(call).read_many(&names, |_, read| Ok(read()?.unwrap_or_else(|| default(call))))
}

/// One bad key, and nothing is written.
fn set_multiple(call: &Call) -> PhpResult<bool> {
    let values = iterable(call)?;
    let deadline = lifetime::after(call.given(1))?;
    let mut keys = OwnedArray::new();
    let mut checked = OwnedArray::new();
    values.for_each(|key, value| {
        // An array has made ints of the keys that look like them.
        let key = if key.as_int().is_some() { key.to_php_string()? } else { key };
        key::checked(&key)?;
        keys.push(key);
        checked.push(value);
        Ok(())
    })?;
    let pairs: Vec<_> = key::names_in(&keys).zip(checked.slots().map(|(_, value)| value)).collect();
    entries(call).save_many(&pairs, deadline)
}

/// One bad key, and nothing is deleted.
fn delete_multiple(call: &Call) -> PhpResult<bool> {
    let mut keys = OwnedArray::new();
    iterable(call)?.for_each(|_, key| {
        let key = INT_KEYS.restore(call.this(), &key)?;
        keys.push(key::checked(&key)?);
        Ok(())
    })?;
    entries(call).delete_many(&key::names_in(&keys).collect::<Vec<_>>())
}

fn iterable(call: &Call) -> PhpResult<&Zval> {
    let value = call.value(0);
    if value.as_array().is_some() || value.as_object().is_some_and(|object| object.is_a(Class::traversable())) {
        return Ok(value);
    }
    Err(invalid_argument(format!("Expected an array or a Traversable, {} given", value.type_name())))
}
