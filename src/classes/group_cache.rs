//! `ZM\Cache\GroupCache`

use zm_store::Deadline;

use super::psr::{MAX_NAMESPACE_BYTES, in_seconds};
use crate::errors::{cache_failure, invalid_argument};
use crate::groups::{Entries, PendingClear, Shelf};
use crate::origin::{self, Link};
use crate::zend::{Call, ClassBuilder, OwnedArray, PhpResult, Property, Zval, method};
use crate::{pool_file, table};

const NAMESPACE: Property = Property::new(0, "namespace");
const HAS_ORIGIN: Property = Property::new(1, "hasOrigin");
const LINK: Link = Link::at(2);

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
        method!("clearGroup(string $group): bool", |call: &Call| entries(call)?.clear_group(call.string(0)?)),
        method!("clear(): bool", |call: &Call| entries(call)?.clear()),
        method!("recover(): bool", |call: &Call| entries(call)?.recover()),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\GroupCache", None, &methods).final_().not_serializable();
    LINK.declare(class.private(NAMESPACE, Zval::permanent("")).private(HAS_ORIGIN, false)).finish();
}

fn construct(call: &Call) -> PhpResult<()> {
    let namespace = call.optional(0, Call::string)?.unwrap_or_default();
    let origin = call.object_or_null(1, origin::class())?;
    if namespace.len() > MAX_NAMESPACE_BYTES {
        let length = namespace.len();
        return Err(invalid_argument(format!("A namespace can have {MAX_NAMESPACE_BYTES} bytes, {length} given")));
    }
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
        let shelf = Shelf::Origin(origin::Entries::of(this, LINK));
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
    let mut keys = Vec::new();
    for key in call.array(1)?.values() {
        if key.as_int().is_none() && key.as_string().is_none() {
            return Err(invalid_argument(format!("A cache key must be a string or an int, {} given", key.type_name())));
        }
        keys.push(key.to_php_string()?);
    }
    let keys: Vec<_> = keys.iter().filter_map(Zval::as_bytes).collect();
    let mut found = OwnedArray::new();
    for (key, value) in keys.iter().zip(entries(call)?.get_many(group, &keys)?) {
        if let Some(value) = value {
            found.set(key, value);
        }
    }
    Ok(found)
}

fn set(call: &Call) -> PhpResult<bool> {
    entries(call)?.set(call.string(0)?, call.string(1)?, call.value(2), deadline(call)?)
}

fn add(call: &Call) -> PhpResult<Option<bool>> {
    entries(call)?.add(call.string(0)?, call.string(1)?, call.value(2), deadline(call)?)
}

fn replace(call: &Call) -> PhpResult<Option<bool>> {
    let group = call.string(0)?;
    let key = call.string(1)?;
    let deadline = deadline(call)?;
    entries(call)?.update(group, key, |_, _| Ok((call.value(2).clone(), deadline)))
}

fn update(call: &Call) -> PhpResult<Option<bool>> {
    let group = call.string(0)?;
    let key = call.string(1)?;
    let change = call.callable(2)?;
    entries(call)?.update(group, key, |value, deadline| Ok((change.call(&[value])?, deadline)))
}

fn delete(call: &Call) -> PhpResult<Option<bool>> {
    entries(call)?.delete(call.string(0)?, call.string(1)?)
}

fn deadline(call: &Call) -> PhpResult<Deadline> {
    Ok(call.int_or_null(3)?.map_or(Deadline::NEVER, in_seconds))
}
