//! `Aol\Offload\Cache\*`: strings by key, each for a time.

mod memcached;
mod memory;
mod origin;
mod redis;
pub mod shared;
mod tiered;

use super::arguments;
use super::parts::{elements, list};
use super::time::Seconds;
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, Method, Object, OwnedArray, PhpResult, Property, View, Zval, method,
};

static INTERFACE: ClassCell = ClassCell::new();

pub const GET: &str = "get($key, array $options = [])";
pub const GET_MANY: &str = "getMany(array $keys, array $options = [])";
const SET: &str = "set($key, $value, $ttl_seconds, array $options = [])";
pub const DELETE: &str = "delete(array $keys, array $options = [])";

/// The clients of a server.
const WRITE: Property = Property::new(0, "write");
const READ: Property = Property::new(1, "read");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    First,
    /// To see whether another caller has just written: it is not counted, and prefers a far cache to its near copy.
    Again,
}

/// A cache's own part. Keys and values are strings, and `keys` is a list that is not empty.
trait Cache {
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
    shared::register();
    memory::register();
    redis::register();
    memcached::register();
    tiered::register();
    origin::register();
}

pub fn interface() -> Class {
    INTERFACE.get()
}

/// Reads from a cache of any class.
pub fn read(cache: &Zval, key: Zval, options: Zval, reading: Reading) -> PhpResult {
    match cache.as_object().filter(|_| reading == Reading::Again) {
        Some(cache) if cache.class() == tiered::class() => tiered::get_far_first(cache, &key, &options),
        Some(cache) if cache.class() == origin::class() => origin::get_afresh(cache, &key),
        _ => cache.call_method("get", &[key, options]),
    }
}

/// Null or false, which is how caches, locks and their clients say "none".
pub fn is_nothing(value: &Zval) -> bool {
    matches!(value.view(), View::Null | View::Bool(false))
}

/// The four methods of a `Cache`. A macro, since a handler cannot be generic.
macro_rules! methods {
    ($cache:ty) => {
        [
            crate::zend::method!(super::GET, super::get::<$cache>),
            crate::zend::method!(super::GET_MANY, super::get_many::<$cache>),
            crate::zend::method!(super::SET, super::set::<$cache>),
            crate::zend::method!(super::DELETE, super::delete::<$cache>),
        ]
    };
}
use methods;

fn declare(name: &str, constructor: Option<Method>, methods: [Method; 4]) -> ClassBuilder {
    let methods: Vec<_> = constructor.into_iter().chain(methods).collect();
    ClassBuilder::class(&format!("Aol\\Offload\\Cache\\OffloadCache{name}"), None, &methods).implements(interface())
}

fn declare_with_clients(name: &str, methods: [Method; 4]) {
    let constructor = method!("__construct($write, $read = null)", |call: &Call| {
        call.this().set(WRITE, arguments::client(call, 0)?);
        call.this().set(READ, arguments::client(call, call.given(1).map_or(0, |_| 1))?);
        Ok(())
    });
    declare(name, Some(constructor), methods).private(WRITE, ()).private(READ, ()).finish();
}

fn get<C: Cache>(call: &Call) -> PhpResult<Option<Zval>> {
    C::get(call.this(), &arguments::text(call, 0)?, &arguments::options(call, 1)?).map(only_string)
}

fn get_many<C: Cache>(call: &Call) -> PhpResult<OwnedArray> {
    let (keys, options) = (arguments::keys(call, 0)?, arguments::options(call, 1)?);
    let found = if keys.is_truthy() { C::get_many(call.this(), &keys, &options)? } else { Zval::NULL };
    let mut found = elements(&found);
    Ok(elements(&keys).map(|_| found.next().and_then(only_string)).collect())
}

fn set<C: Cache>(call: &Call) -> PhpResult<bool> {
    let (key, value) = (arguments::text(call, 0)?, arguments::text(call, 1)?);
    let (ttl, options) = (Seconds::parse(call.value(2), "$ttl_seconds")?, arguments::options(call, 3)?);
    if ttl.is_zero() {
        return C::expire(call.this(), key, &options);
    }
    C::set(call.this(), key, value, ttl, &options)
}

fn delete<C: Cache>(call: &Call) -> PhpResult<i64> {
    let (keys, options) = (arguments::keys(call, 0)?, arguments::options(call, 1)?);
    if keys.is_truthy() { C::delete(call.this(), &keys, &options) } else { Ok(0) }
}

fn only_string(value: Zval) -> Option<Zval> {
    value.as_bytes().is_some().then_some(value)
}

/// How many of the keys `remove` found.
fn count_removed(keys: &Zval, mut remove: impl FnMut(&Zval) -> PhpResult<bool>) -> PhpResult<i64> {
    elements(keys).map(|key| remove(&key).map(i64::from)).sum()
}
