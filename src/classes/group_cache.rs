//! `ZM\Cache\GroupCache`

use std::slice;

use zm_store::Deadline;

use super::psr::{checked_namespace, in_seconds};
use crate::errors::{cache_failure, invalid_argument};
use crate::groups::{Entries, OriginWriter, PendingClear, Shelf};
use crate::origin::{self, Link};
use crate::zend::{Call, ClassBuilder, OwnedArray, PhpResult, Property, Zval, method};
use crate::{pool_file, table};

const NAMESPACE: Property = Property::new(0, "namespace");
const HAS_ORIGIN: Property = Property::new(1, "hasOrigin");
const FOUND_TOKENS: Property = Property::new(2, "foundTokens");
const LINK: Link = Link::at(3);

pub fn register() {
    let methods = [
        method!("__construct(string $namespace = \"\", ?ZM\\Cache\\RedisOrigin $origin = null)", construct),
        method!("get(string $group, string $key, mixed $default = null): mixed", get),
        method!("getMultiple(string $group, array $keys): array", get_multiple),
        method!("set(string $group, string $key, mixed $value, ?int $ttl = null): bool", set),
        method!("add(string $group, string $key, mixed $value, ?int $ttl = null): ?bool", add),
        method!("replace(string $group, string $key, mixed $value, ?int $ttl = null): ?bool", replace),
        method!("update(string $group, string $key, callable $change): ?bool", update),
        method!("delete(string $group, string $key): ?bool", delete),
        method!("setMultiple(string $group, array $values, ?int $ttl = null): array", set_multiple),
        method!("addMultiple(string $group, array $values, ?int $ttl = null): array", add_multiple),
        method!("deleteMultiple(string $group, array $keys): array", delete_multiple),
        method!("clearGroup(string $group): bool", |call: &Call| entries(call)?.clear_group(call.string(0)?)),
        method!("clear(): bool", |call: &Call| entries(call)?.clear()),
        method!("recover(): bool", |call: &Call| entries(call)?.recover()),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\GroupCache", None, &methods).final_().not_serializable();
    LINK.declare(class.private(NAMESPACE, Zval::permanent("")).private(HAS_ORIGIN, false).private(FOUND_TOKENS, ()))
        .finish();
}

fn construct(call: &Call) -> PhpResult<()> {
    let namespace = call.optional(0, Call::string)?.unwrap_or_default();
    let origin = call.object_or_null(1, origin::class())?;
    checked_namespace(namespace)?;
    match origin {
        Some(origin) => LINK.attach(call.this(), origin, "pool", namespace),
        // A change would never reach the other workers, who would go on with the old value.
        None if pool_file::has_unshared_table() => return Err(cache_failure(pool_file::NOT_SHARED)),
        None => drop(table::shared().map_err(cache_failure)?),
    }
    call.this().set(NAMESPACE, namespace);
    call.this().set(HAS_ORIGIN, origin.is_some());
    Ok(())
}

fn entries(call: &Call) -> PhpResult<Entries<'_>> {
    let this = call.this();
    if this.get(HAS_ORIGIN).is_truthy() {
        let shelf = Shelf::Origin(OriginWriter {
            entries: origin::Entries::of(this, LINK),
            owner: this,
            found_tokens: FOUND_TOKENS,
        });
        return Ok(Entries { shelf, pending: PendingClear::of(this.get(LINK.local_namespace())) });
    }
    let store = table::store().ok_or_else(|| cache_failure(table::shared().err().unwrap_or_default()))?;
    let namespace = this.get(NAMESPACE);
    Ok(Entries { pending: PendingClear::of(namespace.clone()), shelf: Shelf::Table(store, namespace) })
}

fn get(call: &Call) -> PhpResult {
    let value = entries(call)?.get(call.string(0)?, call.string(1)?)?;
    Ok(value.unwrap_or_else(|| call.given(2).cloned().into()))
}

fn get_multiple(call: &Call) -> PhpResult<OwnedArray> {
    let group = call.string(0)?;
    let keys = given_keys(call)?;
    let keys = bytes_of(&keys);
    let mut found = OwnedArray::new();
    for (key, value) in keys.iter().zip(entries(call)?.get_many(group, &keys)?) {
        if let Some(value) = value {
            found.set(key, value);
        }
    }
    Ok(found)
}

fn set(call: &Call) -> PhpResult<bool> {
    Ok(entries(call)?.set(call.string(0)?, &[call.string(1)?], slice::from_ref(call.value(2)), deadline(call, 3)?)?[0])
}

fn set_multiple(call: &Call) -> PhpResult<OwnedArray> {
    let group = call.string(0)?;
    let (keys, values) = given_values(call)?;
    Ok(by_key(&keys, entries(call)?.set(group, &bytes_of(&keys), &values, deadline(call, 2)?)?))
}

fn add(call: &Call) -> PhpResult<Option<bool>> {
    Ok(entries(call)?.add(call.string(0)?, &[call.string(1)?], slice::from_ref(call.value(2)), deadline(call, 3)?)?[0])
}

fn add_multiple(call: &Call) -> PhpResult<OwnedArray> {
    let group = call.string(0)?;
    let (keys, values) = given_values(call)?;
    Ok(by_key(&keys, entries(call)?.add(group, &bytes_of(&keys), &values, deadline(call, 2)?)?))
}

fn replace(call: &Call) -> PhpResult<Option<bool>> {
    let group = call.string(0)?;
    let key = call.string(1)?;
    let deadline = deadline(call, 3)?;
    entries(call)?.update(group, key, |_, _| Ok((call.value(2).clone(), deadline)))
}

fn update(call: &Call) -> PhpResult<Option<bool>> {
    let group = call.string(0)?;
    let key = call.string(1)?;
    let change = call.callable(2)?;
    entries(call)?.update(group, key, |value, deadline| Ok((change.call(&[value])?, deadline)))
}

fn delete(call: &Call) -> PhpResult<Option<bool>> {
    Ok(entries(call)?.delete(call.string(0)?, &[call.string(1)?])?[0])
}

fn delete_multiple(call: &Call) -> PhpResult<OwnedArray> {
    let group = call.string(0)?;
    let keys = given_keys(call)?;
    Ok(by_key(&keys, entries(call)?.delete(group, &bytes_of(&keys))?))
}

fn deadline(call: &Call, index: u32) -> PhpResult<Deadline> {
    Ok(call.int_or_null(index)?.map_or(Deadline::NEVER, in_seconds))
}

/// As strings.
fn given_keys(call: &Call) -> PhpResult<Vec<Zval>> {
    let as_string = |key: Zval| {
        if key.as_int().is_none() && key.as_string().is_none() {
            return Err(invalid_argument(format!("A cache key must be a string or an int, {} given", key.type_name())));
        }
        key.to_php_string()
    };
    call.array(1)?.values().map(as_string).collect()
}

/// The keys as strings, and their values.
fn given_values(call: &Call) -> PhpResult<(Vec<Zval>, Vec<Zval>)> {
    call.array(1)?.iter().map(|(key, value)| Ok((key.to_php_string()?, value))).collect()
}

fn bytes_of(keys: &[Zval]) -> Vec<&[u8]> {
    keys.iter().filter_map(Zval::as_bytes).collect()
}

fn by_key(keys: &[Zval], results: Vec<impl Into<Zval>>) -> OwnedArray {
    let mut array = OwnedArray::with_capacity(keys.len());
    for (key, result) in bytes_of(keys).into_iter().zip(results) {
        array.set(key, result);
    }
    array
}
