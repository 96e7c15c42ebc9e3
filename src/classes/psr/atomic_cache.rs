//! `ZM\Cache\AtomicCache`. The methods are not `SimpleCache`'s own, since its subclasses may have these names.

use zm_store::{Change, Deadline, Snapshot};

use super::namespace::Namespace;
use super::simple_cache::{entries, given_key};
use super::{key, lifetime};
use crate::origin::Text;
use crate::request;
use crate::state;
use crate::value::stored;
use crate::zend::{Call, Class, ClassBuilder, PhpResult, Zval, method};

pub fn register(simple_cache: Class) {
    let methods = [
        method!("add(mixed $key, mixed $value, mixed $ttl = null): bool", add),
        method!("increment(mixed $key, int $by = 1, mixed $ttl = null): int|false", increment),
        method!("touch(mixed $key, mixed $ttl = null): bool", touch),
        method!("deleteIf(mixed $key, string $expected): bool", delete_if),
    ];
    ClassBuilder::class("ZM\\Cache\\AtomicCache", Some(simple_cache), &methods).finish();
}

fn add(call: &Call) -> PhpResult<bool> {
    let key = given_key(call)?;
    let entries = entries(call);
    let name = key::checked(&key)?;
    let deadline = deadline(call, 2)?;
    if let Some(entries) = entries.at_origin() {
        let Some(text) = Text::of(call.value(1))? else { return Ok(false) };
        return entries.add(name, text, deadline);
    }
    let Some((store, key)) = entries.locate(name) else { return Ok(false) };
    let Some(encoded) = request::encode_for_pool(key.namespace(), call.value(1))? else { return Ok(false) };
    let put = Change::Put(encoded.value(), deadline);
    Ok(store.change(&key.guarded(true), |current| current.map_or((put, true), |_| (Change::Keep, false))) == Ok(true))
}

fn increment(call: &Call) -> PhpResult {
    let by = call.optional(1, Call::int)?.unwrap_or(1);
    let key = given_key(call)?;
    let entries = entries(call);
    let name = key::checked(&key)?;
    let deadline = deadline(call, 2)?;
    let count = match entries.at_origin() {
        Some(entries) => entries.increment(name, by, deadline)?,
        None => entries.locate(name).and_then(|(store, key)| {
            state::count(store, &key.guarded(true), stored::as_int, || deadline, |count| count.checked_add(by)).ok()
        }),
    };
    Ok(count.map_or_else(|| false.into(), Zval::from))
}

fn touch(call: &Call) -> PhpResult<bool> {
    let key = given_key(call)?;
    let entries = entries(call);
    let name = key::checked(&key)?;
    let deadline = deadline(call, 1)?;
    match entries.at_origin() {
        Some(entries) => entries.touch(name, deadline),
        None => Ok(replace(&entries, name, |entry| Some(Change::Put(entry.value(), deadline)))),
    }
}

fn delete_if(call: &Call) -> PhpResult<bool> {
    let expected = call.php_string(1)?;
    let key = given_key(call)?;
    let entries = entries(call);
    let name = key::checked(&key)?;
    let is_expected = |entry: &Snapshot| stored::as_string(entry.value()) == Some(expected.bytes());
    match entries.at_origin() {
        Some(entries) => entries.delete_if(name, Text::of_plain(&expected.into())?),
        None => Ok(replace(&entries, name, |entry| if is_expected(entry) { Some(Change::Remove) } else { None })),
    }
}

fn deadline(call: &Call, index: u32) -> PhpResult<Deadline> {
    Ok(entries(call).or_default(lifetime::after(call.given(index))?))
}

/// Changes a local entry as `decide` says on seeing a copy of it, and starts over if it has changed meanwhile.
fn replace(entries: &Namespace, name: &[u8], decide: impl Fn(&Snapshot) -> Option<Change<'_>>) -> bool {
    let Some((store, key)) = entries.locate(name) else { return false };
    while let Some(snapshot) = store.snapshot(&key) {
        let Some(change) = decide(&snapshot) else { break };
        let key = key.guarded(snapshot.is_guarded());
        let changed = store.change(&key, |current| match current.filter(|current| current.matches(&snapshot)) {
            Some(_) => (change, true),
            None => (Change::Keep, false),
        });
        if changed != Ok(false) {
            return changed.is_ok();
        }
    }
    false
}
