//! The entries of one namespace: what `CachePool` and `SimpleCache` have in common.

use std::cell::Cell;

use zm_store::{Deadline, Key, Store, Value};

use super::{key, lifetime};
use crate::errors::invalid_argument;
use crate::origin::{self, Entries, Link, Text, Write};
use crate::request;
use crate::space;
use crate::table;
use crate::value::{self, stored};
use crate::zend::{Call, ClassBuilder, Method, Object, OwnedArray, PhpResult, Property, Str, Zval, method};

/// Null with an origin, so that a local pool pays nothing to tell.
const NAME: Property = Property::new(0, "namespace");
const DEFAULT_TTL: Property = Property::new(1, "defaultTtl");
pub const PROPERTY_COUNT: usize = 2;
/// After one property of the class's own, since the cycle collector must see the origin and not a pool's queue.
pub const LINK: Link = Link::at(PROPERTY_COUNT + 1);

pub const CONSTRUCTOR: Method = method!(
    "__construct(string $namespace = \"\", ?int $defaultTtl = null, ?ZM\\Cache\\RedisOrigin $origin = null)",
    construct
);

pub struct Namespace<'a> {
    owner: &'a Object,
    name: Zval,
}

pub fn declare_properties(class: ClassBuilder) -> ClassBuilder {
    class.private(NAME, Zval::permanent("")).private(DEFAULT_TTL, ())
}

fn construct(call: &Call) -> PhpResult<()> {
    let name = call.optional(0, Call::string)?.unwrap_or_default();
    let ttl = call.int_or_null(1)?;
    let origin = call.object_or_null(2, origin::class())?;
    key::checked_namespace(name)?;
    if let Some(negative @ ..0) = ttl {
        return Err(invalid_argument(format!("The default TTL must not be negative, {negative} given")));
    }
    if let Some(origin) = origin {
        LINK.attach(call.this(), origin, "pool", name);
        call.this().set(NAME, ());
    } else {
        call.this().set(NAME, name);
    }
    call.this().set(DEFAULT_TTL, ttl);
    Ok(())
}

#[inline(never)]
fn read_through(owner: &Object, key: &Str) -> PhpResult<Option<Zval>> {
    Entries::of(owner, LINK).read(key.bytes())
}

impl<'a> Namespace<'a> {
    #[inline(always)]
    pub fn of(owner: &'a Object) -> Self {
        Self { owner, name: owner.get(NAME) }
    }

    #[inline(always)]
    pub fn has_origin(&self) -> bool {
        self.name.as_string().is_none()
    }

    #[inline(always)]
    pub fn at_origin(&self) -> Option<Entries<'a>> {
        if self.has_origin() { Some(Entries::of(self.owner, LINK)) } else { None }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.name.as_bytes().unwrap_or_default()
    }

    #[inline(always)]
    pub fn locate<'k>(&'k self, name: &'k [u8]) -> Option<(&'static Store, Key<'k>)> {
        let store = table::store()?;
        Some((store, store.key_in(space::POOL, self.bytes(), name)))
    }

    #[inline(always)]
    pub fn fetch(&self, key: &Zval) -> PhpResult<Option<Zval>> {
        let text = key::checked_string(key)?;
        if self.has_origin() {
            // Rebuilt, not passed on, so that the usual path's value stays in registers.
            return read_through(self.owner, text)?.map_or(Ok(None), |value| Ok(Some(value)));
        }
        let Some((store, key)) = self.locate(text.bytes()) else { return Ok(None) };
        request::reader().fetch(store, &key)
    }

    /// An array by key of what `make` gives for each key, which is valid, and for a function that reads it.
    pub fn read_many(
        &self,
        names: &[&Str],
        mut make: impl FnMut(&Str, &dyn Fn() -> PhpResult<Option<Zval>>) -> PhpResult,
    ) -> PhpResult<OwnedArray> {
        if let Some(store) = table::store().filter(|_| !self.has_origin()) {
            let key_of = |name| store.key_in(space::POOL, self.bytes(), name);
            let make = |name: &Str, fetch: &dyn Fn() -> _| make(name, fetch).map(Some);
            return request::reader().fetch_batch(store, names.iter().copied(), key_of, make);
        }
        let values = match self.at_origin() {
            Some(entries) => entries.read_many(&names.iter().map(|name| name.bytes()).collect::<Vec<_>>(), &[])?,
            None => vec![None; names.len()],
        };
        let mut results = OwnedArray::with_capacity(names.len());
        for (name, value) in names.iter().zip(values.into_iter().map(Cell::new)) {
            results.set_shared(name, make(name, &|| Ok(value.take()))?);
        }
        Ok(results)
    }

    /// Agrees with `fetch`, so a value with objects has to be restored.
    pub fn has(&self, name: &Str) -> PhpResult<bool> {
        if self.has_origin() {
            return Ok(read_through(self.owner, name)?.is_some());
        }
        let Some((store, key)) = self.locate(name.bytes()) else { return Ok(false) };
        match store.find(&key).map(|found| found.tag()) {
            Some(tag) if stored::tag::has_objects(tag) => Ok(request::reader().peek(store, key)?.is_some()),
            tag => Ok(tag.is_some()),
        }
    }

    #[inline(always)]
    pub fn save(&self, name: &[u8], value: &Zval, deadline: Option<Deadline>) -> PhpResult<bool> {
        if self.has_origin() {
            return Self::save_at_origin(self.owner, &[(name, value)], deadline);
        }
        if deadline.is_some_and(Deadline::has_passed) {
            return self.delete(name);
        }
        match value::as_stored(value) {
            Some(value) => Ok(self.write(name, value, self.or_default(deadline))),
            None => self.encode_and_write(name, value, deadline),
        }
    }

    /// False if any could not be stored. The others are.
    pub fn save_many(&self, values: &[(&[u8], &Zval)], deadline: Option<Deadline>) -> PhpResult<bool> {
        if self.has_origin() {
            return Self::save_at_origin(self.owner, values, deadline);
        }
        let mut are_all_saved = true;
        for (name, value) in values {
            are_all_saved &= self.save(name, value, deadline)?;
        }
        Ok(are_all_saved)
    }

    #[inline(never)]
    fn save_at_origin(owner: &Object, values: &[(&[u8], &Zval)], deadline: Option<Deadline>) -> PhpResult<bool> {
        let deadline = Namespace::of(owner).or_default(deadline);
        let mut writes = Vec::new();
        for &(name, value) in values {
            if deadline.has_passed() {
                writes.push(Write { name, content: None });
            } else if let Some(text) = Text::of(value)? {
                writes.push(Write { name, content: Some((text, deadline)) });
            }
        }
        Ok(Entries::of(owner, LINK).write(&writes)?.is_some() && writes.len() == values.len())
    }

    #[inline(never)]
    fn encode_and_write(&self, name: &[u8], value: &Zval, deadline: Option<Deadline>) -> PhpResult<bool> {
        let Some((store, key)) = self.locate(name) else { return Ok(false) };
        store.prefetch_to_write(&key);
        Ok(request::encode_for_pool(self.bytes(), value)?
            .is_some_and(|encoded| store.set(&key, encoded.value(), self.or_default(deadline)).is_ok()))
    }

    /// For a local pool.
    #[inline(always)]
    pub fn write(&self, name: &[u8], value: Value, deadline: Deadline) -> bool {
        let Some((store, key)) = self.locate(name) else { return false };
        store.set(&key, value, deadline).is_ok()
    }

    /// A default of 0 is no default, as in Symfony.
    #[inline(always)]
    pub fn or_default(&self, deadline: Option<Deadline>) -> Deadline {
        match (deadline, self.owner.get(DEFAULT_TTL).as_int()) {
            (Some(deadline), _) => deadline,
            (None, Some(ttl @ 1..)) => lifetime::in_seconds(ttl),
            (None, _) => Deadline::NEVER,
        }
    }

    #[inline]
    pub fn delete(&self, name: &[u8]) -> PhpResult<bool> {
        if self.has_origin() {
            return self.delete_many(&[name]);
        }
        Ok(self.remove(name))
    }

    pub fn delete_many(&self, names: &[&[u8]]) -> PhpResult<bool> {
        let Some(entries) = self.at_origin() else {
            let mut are_all_gone = true;
            for name in names {
                are_all_gone &= self.remove(name);
            }
            return Ok(are_all_gone);
        };
        let deletions: Vec<_> = names.iter().map(|name| Write { name, content: None }).collect();
        Ok(entries.write(&deletions)?.is_some())
    }

    fn remove(&self, name: &[u8]) -> bool {
        self.locate(name).is_some_and(|(store, key)| request::reader().remove(store, &key).is_ok())
    }

    pub fn clear(&self) -> PhpResult<bool> {
        if let Some(entries) = self.at_origin() {
            return entries.clear();
        }
        let Some(store) = table::store() else { return Ok(false) };
        let is_cleared = store.remove_all(space::POOL, |entry, _| entry.namespace == self.bytes()).is_ok();
        request::reader().forget_removed(store);
        Ok(is_cleared)
    }
}
