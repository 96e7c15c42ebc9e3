//! The entries of one namespace: what `CachePool` and `SimpleCache` have in common.

use zm_store::{Deadline, Key, Space, Store};

use super::{key, lifetime};
use crate::classes::exceptions::invalid_argument;
use crate::value::{self, Encoded, stored, table};
use crate::zend::{Call, ClassBuilder, Method, Object, PhpResult, Property, Zval, method};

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

/// None if the value cannot be stored, whatever its own methods throw.
#[inline(always)]
pub fn encode(value: &Zval) -> PhpResult<Option<Encoded<'_>>> {
    let Some(store) = table::store() else { return Ok(None) };
    let encoded =
        value::encode_any(value, store.size()).map(Result::ok).or_else(|thrown| thrown.catch().map(|_| None))?;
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

    /// Only a miss needs its key checked, since a bad key was never stored.
    #[inline(always)]
    pub fn fetch(&self, key: &Zval) -> PhpResult<Option<Zval>> {
        let name = key.as_bytes().ok_or_else(|| key::invalid(key))?;
        if let Some((store, key)) = self.locate(name)
            && let Some(value) = value::fetch(store, &key)?
        {
            return Ok(Some(value));
        }
        key::checked(key).map(|_| None)
    }

    /// Agrees with `fetch`, so a serialized value has to be restored.
    pub fn has(&self, name: &[u8]) -> PhpResult<bool> {
        let Some((store, key)) = self.locate(name) else { return Ok(false) };
        match store.find(&key).map(|found| found.tag()) {
            Some(stored::tag::SERIALIZED) => Ok(value::peek(store, key)?.is_some()),
            tag => Ok(tag.is_some()),
        }
    }

    #[inline(always)]
    pub fn save(&self, name: &[u8], value: &Zval, deadline: Option<Deadline>) -> PhpResult<bool> {
        if deadline.is_some_and(Deadline::has_passed) {
            return Ok(self.delete(name));
        }
        Ok(encode(value)?.is_some_and(|encoded| self.write(name, &encoded, self.or_default(deadline))))
    }

    #[inline(always)]
    pub fn write(&self, name: &[u8], encoded: &Encoded, deadline: Deadline) -> bool {
        self.locate(name).is_some_and(|(store, key)| store.set(&key, encoded.value(), deadline).is_ok())
    }

    /// A default of 0 is no default, as in Symfony.
    #[inline(always)]
    pub fn or_default(&self, deadline: Option<Deadline>) -> Deadline {
        let default = || self.owner.get(DEFAULT_TTL).as_int().filter(|&ttl| ttl > 0).map(lifetime::in_seconds);
        deadline.or_else(default).unwrap_or(Deadline::NEVER)
    }

    pub fn delete(&self, name: &[u8]) -> bool {
        self.locate(name).is_some_and(|(store, key)| store.remove(&key).is_ok())
    }

    pub fn clear(&self) -> bool {
        table::store()
            .is_some_and(|store| store.remove_all(Space::Pool, |entry, _| entry.namespace == self.bytes()).is_ok())
    }
}
