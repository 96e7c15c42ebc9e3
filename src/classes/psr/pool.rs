//! `ZM\Cache\CachePool`

use super::deferred::Deferred;
use super::int_keys::IntKeys;
use super::namespace::{self, Namespace};
use super::{deferred, item, key};
use crate::origin::Link;
use crate::zend::{Call, Class, ClassBuilder, ClassCell, Finalizer, Object, OwnedArray, PhpResult, Zval, method};

const INT_KEYS: IntKeys = IntKeys::at(namespace::PROPERTY_COUNT + 1 + Link::PROPERTY_COUNT);

static ITEM_INTERFACE: ClassCell = ClassCell::new();

/// Keys are `mixed`, so that a bad one gets the standard's exception and not a `TypeError`.
pub fn register(interface: Class, item_interface: Class) {
    let methods = [
        namespace::CONSTRUCTOR,
        method!("getItem(mixed $key): ZM\\Cache\\CacheItem", get_item),
        method!("getItems(array $keys = []): array", get_items),
        method!("hasItem(mixed $key): bool", has_item),
        method!("clear(): bool", clear),
        method!("deleteItem(mixed $key): bool", |call: &Call| delete(call.this(), call.value(0))),
        method!("deleteItems(array $keys): bool", delete_items),
        method!("save(Psr\\Cache\\CacheItemInterface $item): bool", save),
        method!("saveDeferred(Psr\\Cache\\CacheItemInterface $item): bool", save_deferred),
        method!("commit(): bool", |call: &Call| deferred::commit(call.this())),
        method!("__destruct()", destruct),
    ];
    // Unserializing a pool would let whoever wrote the text fill the cache through its destructor.
    let class = ClassBuilder::class("ZM\\Cache\\CachePool", None, &methods).implements(interface).not_serializable();
    let class = namespace::declare_properties(class).private(deferred::QUEUE, Zval::empty_array());
    INT_KEYS.declare(namespace::LINK.declare(class)).finalized_by::<Commit>().finish();
    ITEM_INTERFACE.set(item_interface);
}

/// For a pool whose destructor never ran, as after a fatal error, or ran before another destructor used it.
struct Commit;

impl Finalizer for Commit {
    const PROPERTIES: usize = namespace::PROPERTY_COUNT + 1;

    fn finalize(pool: &Object) {
        // A Redis client is PHP code, which must not run here.
        if !Namespace::of(pool).has_origin() {
            let _ = deferred::commit(pool);
        }
    }
}

#[inline(always)]
fn item_for(pool: &Object, key: &Zval) -> PhpResult {
    let value = match key.as_bytes().and_then(|name| deferred::find(pool, name)) {
        Some(deferred) => deferred.value()?,
        None => Namespace::of(pool).fetch(key)?,
    };
    item::new(key, value)
}

#[inline(always)]
fn get_item(call: &Call) -> PhpResult {
    item_for(call.this(), &*INT_KEYS.restore(call.this(), call.value(0))?)
}

fn get_items(call: &Call) -> PhpResult<OwnedArray> {
    let pool = call.this();
    let given = call.optional(0, Call::array)?.map_or_else(Zval::empty_array, Zval::from);
    let keys = INT_KEYS.keys_to_return(pool, &given)?;
    let names: Vec<_> = keys.iter().filter_map(|key| key.as_string()).collect();
    Namespace::of(pool).read_many(&names, |name, read| {
        item::new(&name.into(), deferred::find(pool, name.bytes()).map_or_else(read, Deferred::value)?)
    })
}

fn has_item(call: &Call) -> PhpResult<bool> {
    let key = INT_KEYS.restore(call.this(), call.value(0))?;
    let name = key::checked_string(&key)?;
    match deferred::find(call.this(), name.bytes()) {
        Some(deferred) => Ok(deferred.value()?.is_some()),
        None => Namespace::of(call.this()).has(name),
    }
}

fn clear(call: &Call) -> PhpResult<bool> {
    deferred::take_all(call.this());
    Namespace::of(call.this()).clear()
}

fn delete(pool: &Object, key: &Zval) -> PhpResult<bool> {
    let key = INT_KEYS.restore(pool, key)?;
    let name = key::checked(&key)?;
    deferred::forget(pool, name);
    Namespace::of(pool).delete(name)
}

/// One bad key, and nothing is deleted.
fn delete_items(call: &Call) -> PhpResult<bool> {
    let checked = |key| key::checked_string(&*INT_KEYS.restore(call.this(), &key)?).map(Zval::from);
    let keys = call.array(0)?.values().map(checked).collect::<PhpResult<OwnedArray>>()?;
    let names: Vec<_> = key::names_in(&keys).collect();
    for name in &names {
        deferred::forget(call.this(), name);
    }
    Namespace::of(call.this()).delete_many(&names)
}

fn save(call: &Call) -> PhpResult<bool> {
    let Some(item) = item::contents(call.object(0, ITEM_INTERFACE.get())?) else { return Ok(false) };
    let saved = Namespace::of(call.this()).save(item.name(), &item.value, item.deadline)?;
    if saved {
        deferred::forget(call.this(), item.name());
    }
    Ok(saved)
}

fn save_deferred(call: &Call) -> PhpResult<bool> {
    let Some(item) = item::contents(call.object(0, ITEM_INTERFACE.get())?) else { return Ok(false) };
    deferred::add(call.this(), Namespace::of(call.this()).bytes(), &item)
}

fn destruct(call: &Call) -> PhpResult<()> {
    deferred::commit(call.this()).map(drop)
}
