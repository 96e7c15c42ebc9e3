//! The entries of one namespace: what `CachePool` and `SimpleCache` have in common.

use zm_store::{Change, Deadline, Key, Space, Store, Value};

use super::{key, lifetime};
use crate::classes::exceptions::invalid_argument;
use crate::classes::state;
use crate::read::{self, Addresses, Name};
use crate::request;
use crate::table;
use crate::value::{self, Encoded, Fidelity, stored};
use crate::zend::{Call, ClassBuilder, Method, Object, OwnedArray, PhpResult, Property, Str, Zval, method};

const NAME: Property = Property::new(0, "namespace");
const DEFAULT_TTL: Property = Property::new(1, "defaultTtl");
pub const PROPERTY_COUNT: usize = 2;

pub const CONSTRUCTOR: Method = method!("__construct(string $namespace = \"\", ?int $defaultTtl = null)", construct);

pub struct Namespace<'a> {
    owner: &'a Object,
    name: Zval,
}

pub fn declare_properties(class: ClassBuilder) -> ClassBuilder {
    class.private(NAME, Zval::permanent("")).private(DEFAULT_TTL, ())
}

fn construct(call: &Call) -> PhpResult<()> {
    let (name, ttl) = (call.optional(0, Call::string)?.unwrap_or_default(), call.int_or_null(1)?);
    if name.len() > key::MAX_BYTES {
        return Err(invalid_argument(format!("A namespace can have {} bytes, {} given", key::MAX_BYTES, name.len())));
    }
    if let Some(negative @ ..0) = ttl {
        return Err(invalid_argument(format!("The default TTL must not be negative, {negative} given")));
    }
    call.this().set(NAME, name);
    call.this().set(DEFAULT_TTL, ttl);
    Ok(())
}

/// The value or what `absent` gives, if there is a shortcut to it. Only a valid key gets one.
#[inline(always)]
pub fn recall(owner: &Object, key: &Str, absent: impl FnOnce() -> Zval) -> Option<Zval> {
    request::reader()
        .recall(Addresses { space: Space::Pool, namespace: owner.string_address(NAME)?, text: key.address() }, absent)
}

/// None if the value cannot be stored, whatever its own methods throw.
#[inline(always)]
pub fn encode(value: &Zval) -> PhpResult<Option<Encoded<'_>>> {
    let Some(store) = table::store() else { return Ok(None) };
    let encoded = request::encoder()
        .any(value, store.size(), Fidelity::ExactOrMiss)
        .map(Result::ok)
        .or_else(|thrown| thrown.catch().map(|_| None))?;
    if encoded.is_none() {
        store.note_failed_write();
    }
    Ok(encoded)
}

impl<'a> Namespace<'a> {
    #[inline(always)]
    pub fn of(owner: &'a Object) -> Self {
        Self { owner, name: owner.get(NAME) }
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.name.as_bytes().unwrap_or_default()
    }

    #[inline(always)]
    fn locate<'k>(&'k self, name: &'k [u8]) -> Option<(&'static Store, Key<'k>)> {
        table::store().map(|store| (store, store.key_in(Space::Pool, self.bytes(), name)))
    }

    #[inline(always)]
    pub fn fetch(&self, key: &Zval) -> PhpResult<Option<Zval>> {
        let text = key::checked_string(key)?;
        request::reader().fetch_named(Name { space: Space::Pool, namespace: self.name.as_string(), text })
    }

    /// `recall`, or else `fetch`.
    #[inline(always)]
    pub fn read(&self, key: &Zval) -> PhpResult<Option<Zval>> {
        let mut is_hit = true;
        let absent = || {
            is_hit = false;
            Zval::NULL
        };
        match key.as_string().and_then(|key| recall(self.owner, key, absent)) {
            Some(value) => Ok(is_hit.then_some(value)),
            None => self.fetch(key),
        }
    }

    /// An array by key of what `make` gives for each key, which is valid, and for a function that reads it.
    pub fn read_many(
        &self,
        names: &[&Str],
        mut make: impl FnMut(&Str, &dyn Fn() -> PhpResult<Option<Zval>>) -> PhpResult,
    ) -> PhpResult<OwnedArray> {
        let mut results = OwnedArray::with_capacity(names.len());
        let Some(store) = table::store() else {
            names.iter().try_for_each(|name| make(name, &|| Ok(None)).map(|value| results.set_shared(name, value)))?;
            return Ok(results);
        };
        let keys: Vec<_> = names.iter().map(|name| store.key_in(Space::Pool, self.bytes(), name.bytes())).collect();
        for (name, key) in names.iter().zip(read::prefetching(store, &keys)) {
            results.set_shared(name, make(name, &|| request::reader().fetch(store, key))?);
        }
        Ok(results)
    }

    /// Agrees with `fetch`, so a value with objects has to be restored.
    pub fn has(&self, name: &[u8]) -> PhpResult<bool> {
        let Some((store, key)) = self.locate(name) else { return Ok(false) };
        match store.find(&key).map(|found| found.tag()) {
            Some(tag) if stored::tag::has_objects(tag) => Ok(request::reader().peek(store, key)?.is_some()),
            tag => Ok(tag.is_some()),
        }
    }

    #[inline(always)]
    pub fn save(&self, name: &[u8], value: &Zval, deadline: Option<Deadline>) -> PhpResult<bool> {
        if deadline.is_some_and(Deadline::has_passed) {
            return Ok(self.delete(name));
        }
        match value::as_stored(value) {
            Some(value) => Ok(self.write(name, value, self.or_default(deadline))),
            None => self.encode_and_write(name, value, deadline),
        }
    }

    #[inline(never)]
    fn encode_and_write(&self, name: &[u8], value: &Zval, deadline: Option<Deadline>) -> PhpResult<bool> {
        Ok(encode(value)?.is_some_and(|encoded| self.write(name, encoded.value(), self.or_default(deadline))))
    }

    #[inline(always)]
    pub fn write(&self, name: &[u8], value: Value, deadline: Deadline) -> bool {
        let Some((store, key)) = self.locate(name) else { return false };
        store.set(&key, value, deadline).is_ok()
    }

    pub fn add(&self, name: &[u8], value: &Zval, deadline: Option<Deadline>) -> PhpResult<bool> {
        let (Some(encoded), Some((store, key))) = (encode(value)?, self.locate(name)) else { return Ok(false) };
        let put = Change::Put(encoded.value(), self.or_default(deadline));
        Ok(store.change(&key, |current| current.map_or((put, true), |_| (Change::Keep, false))) == Ok(true))
    }

    pub fn increment(&self, name: &[u8], by: i64, deadline: Option<Deadline>) -> Option<i64> {
        let ((store, key), deadline) = (self.locate(name)?, self.or_default(deadline));
        state::count(store, &key, stored::as_int, || deadline, |count| count.checked_add(by)).ok()
    }

    pub fn touch(&self, name: &[u8], deadline: Option<Deadline>) -> bool {
        let (Some((store, key)), deadline) = (self.locate(name), self.or_default(deadline)) else { return false };
        // An entry cannot be written from itself, so it is copied first, and again if it has changed meanwhile.
        while let Some(snapshot) = store.snapshot(&key) {
            let renewed = store.change(&key, |current| match current.filter(|current| current.matches(&snapshot)) {
                Some(_) => (Change::Put(snapshot.value(), deadline), true),
                None => (Change::Keep, false),
            });
            if renewed != Ok(false) {
                return renewed.is_ok();
            }
        }
        false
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

    pub fn delete(&self, name: &[u8]) -> bool {
        self.locate(name).is_some_and(|(store, key)| store.remove(&key).is_ok())
    }

    pub fn clear(&self) -> bool {
        table::store()
            .is_some_and(|store| store.remove_all(Space::Pool, |entry, _| entry.namespace == self.bytes()).is_ok())
    }
}
