//! `OffloadCacheInterface`, and the part of its methods that all our caches share.

use crate::offload::arguments;
use crate::offload::parts::{elements, list};
use crate::offload::time::Seconds;
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, Method, Object, OwnedArray, PhpResult, Property, Zval, method,
};

static INTERFACE: ClassCell = ClassCell::new();

pub const GET: &str = "get($key, array $options = [])";
pub const GET_MANY: &str = "getMany(array $keys, array $options = [])";
pub const SET: &str = "set($key, $value, $ttl_seconds, array $options = [])";
pub const DELETE: &str = "delete(array $keys, array $options = [])";

/// The clients of a server.
pub const WRITE: Property = Property::new(0, "write");
pub const READ: Property = Property::new(1, "read");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    First,
    /// To see whether another caller has just written: it is not counted, and prefers a far cache to its near copy.
    Again,
    /// As `Again`, after a task has failed. A copy that its origin cannot confirm will do.
    LastResort,
}

/// On whose authority an entry is written.
#[derive(Clone, Copy)]
pub enum Writer {
    Program,
    /// With its ticket, if the cache gave it one.
    Task(Option<u32>),
}

/// A cache's own part. Keys and values are strings, and `keys` is a list that is not empty.
pub trait Cache {
    /// Anything but a string is a miss.
    fn get(this: &Object, key: &Zval, options: &Zval) -> PhpResult;

    /// A list in the order of the keys.
    fn get_many(this: &Object, keys: &Zval, options: &Zval) -> PhpResult {
        elements(keys).map(|key| Self::get(this, &key, options)).collect::<PhpResult<OwnedArray>>().map(Zval::from)
    }

    /// `ttl` is above zero.
    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, options: &Zval) -> PhpResult<bool>;

    fn delete(this: &Object, keys: &Zval, options: &Zval) -> PhpResult<i64>;

    /// `set` with no time to live: the entry has expired at once, and takes the old one with it.
    fn expire(this: &Object, key: Zval, options: &Zval) -> PhpResult<bool> {
        Self::delete(this, &list([key]), options).map(|_| true)
    }
}

pub fn register() {
    let methods = [method!(GET), method!(GET_MANY), method!(SET), method!(DELETE)];
    INTERFACE.set(ClassBuilder::interface("Aol\\Offload\\Cache\\OffloadCacheInterface", &methods).finish());
}

pub fn interface() -> Class {
    INTERFACE.get()
}

/// The four methods of a `Cache`. A macro, since a handler cannot be generic.
macro_rules! methods {
    ($cache:ty) => {
        [
            crate::zend::method!(super::interface::GET, super::interface::get::<$cache>),
            crate::zend::method!(super::interface::GET_MANY, super::interface::get_many::<$cache>),
            crate::zend::method!(super::interface::SET, super::interface::set::<$cache>),
            crate::zend::method!(super::interface::DELETE, super::interface::delete::<$cache>),
        ]
    };
}
pub(super) use methods;

pub fn declare(name: &str, constructor: Option<Method>, methods: [Method; 4]) -> ClassBuilder {
    let methods: Vec<_> = constructor.into_iter().chain(methods).collect();
    ClassBuilder::class(&format!("Aol\\Offload\\Cache\\OffloadCache{name}"), None, &methods).implements(interface())
}

pub fn declare_with_clients(name: &str, methods: [Method; 4]) -> ClassBuilder {
    let constructor = method!("__construct($write, $read = null)", |call: &Call| {
        call.this().set(WRITE, arguments::client(call, 0)?);
        call.this().set(READ, arguments::client(call, call.given(1).map_or(0, |_| 1))?);
        Ok(())
    });
    // A client has a password.
    declare(name, Some(constructor), methods).not_dumpable().private(WRITE, ()).private(READ, ())
}

pub fn get<C: Cache>(call: &Call) -> PhpResult<Option<Zval>> {
    C::get(call.this(), &arguments::text(call, 0)?, &arguments::options(call, 1)?).map(only_string)
}

pub fn get_many<C: Cache>(call: &Call) -> PhpResult<OwnedArray> {
    let keys = arguments::keys(call, 0)?;
    let options = arguments::options(call, 1)?;
    let found = if keys.is_truthy() { C::get_many(call.this(), &keys, &options)? } else { Zval::NULL };
    let mut found = elements(&found);
    Ok(elements(&keys).map(|_| found.next().and_then(only_string)).collect())
}

pub fn set<C: Cache>(call: &Call) -> PhpResult<bool> {
    let key = arguments::text(call, 0)?;
    let value = arguments::text(call, 1)?;
    let ttl = Seconds::parse(call.value(2), "$ttl_seconds")?;
    let options = arguments::options(call, 3)?;
    if ttl.is_zero() {
        return C::expire(call.this(), key, &options);
    }
    C::set(call.this(), key, value, ttl, &options)
}

pub fn delete<C: Cache>(call: &Call) -> PhpResult<i64> {
    let keys = arguments::keys(call, 0)?;
    let options = arguments::options(call, 1)?;
    if keys.is_truthy() { C::delete(call.this(), &keys, &options) } else { Ok(0) }
}

pub fn only_string(value: Zval) -> Option<Zval> {
    value.as_bytes().is_some().then_some(value)
}

/// How many of the keys `remove` found.
pub fn count_removed(keys: &Zval, mut remove: impl FnMut(&Zval) -> PhpResult<bool>) -> PhpResult<i64> {
    elements(keys).map(|key| remove(&key).map(i64::from)).sum()
}
