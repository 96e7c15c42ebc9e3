//! The standards' interfaces, with the signatures of their 2.0 packages: the only ones that code written for 1.0, 2.0
//! and 3.0 can all implement.

use crate::classes::exceptions;
use crate::zend::{Class, ClassBuilder, Method, method};

pub struct Interfaces {
    pub item: Class,
    pub pool: Class,
    pub simple_cache: Class,
    pub exceptions: exceptions::Interfaces,
}

const ITEM: &[Method] = &[
    method!("getKey()"),
    method!("get()"),
    method!("isHit()"),
    method!("set(mixed $value)"),
    method!("expiresAt(?DateTimeInterface $expiration)"),
    method!("expiresAfter(DateInterval|int|null $time)"),
];

const POOL: &[Method] = &[
    method!("getItem(string $key)"),
    method!("getItems(array $keys = [])"),
    method!("hasItem(string $key)"),
    method!("clear()"),
    method!("deleteItem(string $key)"),
    method!("deleteItems(array $keys)"),
    method!("save(Psr\\Cache\\CacheItemInterface $item)"),
    method!("saveDeferred(Psr\\Cache\\CacheItemInterface $item)"),
    method!("commit()"),
];

const SIMPLE_CACHE: &[Method] = &[
    method!("get(string $key, mixed $default = null)"),
    method!("set(string $key, mixed $value, DateInterval|int|null $ttl = null)"),
    method!("delete(string $key)"),
    method!("clear()"),
    method!("getMultiple(iterable $keys, mixed $default = null)"),
    method!("setMultiple(iterable $values, DateInterval|int|null $ttl = null)"),
    method!("deleteMultiple(iterable $keys)"),
    method!("has(string $key)"),
];

impl Interfaces {
    pub fn register() -> Self {
        let pairs = ["Psr\\Cache", "Psr\\SimpleCache"].map(|namespace| {
            let base = interface(&format!("{namespace}\\CacheException"), Some(Class::throwable()), &[]);
            (base, interface(&format!("{namespace}\\InvalidArgumentException"), Some(base), &[]))
        });
        let (cache, invalid_argument) = pairs.into_iter().unzip();
        Self {
            item: interface("Psr\\Cache\\CacheItemInterface", None, ITEM),
            pool: interface("Psr\\Cache\\CacheItemPoolInterface", None, POOL),
            simple_cache: interface("Psr\\SimpleCache\\CacheInterface", None, SIMPLE_CACHE),
            exceptions: exceptions::Interfaces { cache, invalid_argument },
        }
    }
}

/// The `psr` extension's own, where it has one.
fn interface(name: &str, parent: Option<Class>, methods: &[Method]) -> Class {
    let declare = || parent.into_iter().fold(ClassBuilder::interface(name, methods), ClassBuilder::implements).finish();
    Class::declared(name).map_or_else(declare, Class::provide)
}
