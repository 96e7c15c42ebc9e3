//! `ZM\Cache\CacheItem`

use zm_store::Deadline;

use super::{key, lifetime};
use crate::zend::{Call, Class, ClassBuilder, ClassCell, Object, PhpResult, Property, View, Zval, method};

const KEY: Property = Property::new(0, "key");
const VALUE: Property = Property::new(1, "value");
const IS_HIT: Property = Property::new(2, "isHit");
const EXPIRY: Property = Property::new(3, "expiryMs");

static CLASS: ClassCell = ClassCell::new();

/// What a pool saves of an item.
pub struct Contents {
    key: Zval,
    pub value: Zval,
    pub deadline: Option<Deadline>,
}

pub fn register(interface: Class) {
    let methods = [
        method!("getKey(): string", get_key),
        method!("get(): mixed", |call: &Call| Ok(call.this().get(VALUE))),
        method!("isHit(): bool", |call: &Call| Ok(matches!(call.this().get(IS_HIT).view(), View::Bool(true)))),
        method!("set(mixed $value): static", |call: &Call| Ok(with(call, VALUE, call.value(0).clone()))),
        method!("expiresAt(mixed $expiration): static", expires_at),
        method!("expiresAfter(mixed $time): static", expires_after),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\CacheItem", None, &methods).implements(interface).final_();
    CLASS.set(
        class.private(KEY, Zval::permanent("")).private(VALUE, ()).private(IS_HIT, false).private(EXPIRY, ()).finish(),
    );
}

#[inline]
pub fn new(key: &Zval, value: Option<Zval>) -> PhpResult {
    let item = CLASS.get().instantiate()?;
    if let Some(object) = item.as_object() {
        object.set(KEY, key.clone());
        object.set(IS_HIT, value.is_some());
        object.set(VALUE, value);
    }
    Ok(item)
}

/// None for an item that no pool of ours has made.
#[inline]
pub fn contents(item: &Object) -> Option<Contents> {
    if item.class() != CLASS.get() {
        return None;
    }
    let key = item.get(KEY);
    if !key.as_bytes().is_some_and(key::is_valid) {
        return None;
    }
    Some(Contents { key, value: item.get(VALUE), deadline: lifetime::from_property(&item.get(EXPIRY)) })
}

impl Contents {
    #[inline]
    pub fn name(&self) -> &[u8] {
        self.key.as_bytes().unwrap_or_default()
    }
}

fn get_key(call: &Call) -> PhpResult {
    call.this().get(KEY).to_php_string()
}

fn expires_at(call: &Call) -> PhpResult {
    // Symfony 5's `ProxyAdapter` passes the Unix epoch for "never": `TagAwareAdapter` would lose its tags.
    let is_symfony = || call.caller().is_some_and(|class| class.name().starts_with("Symfony\\Component\\Cache\\"));
    let mut deadline = lifetime::at(call.given(0))?;
    if deadline.and_then(Deadline::unix_ms) == Some(0) && is_symfony() {
        deadline = Some(Deadline::NEVER);
    }
    Ok(with(call, EXPIRY, lifetime::to_property(deadline)))
}

fn expires_after(call: &Call) -> PhpResult {
    Ok(with(call, EXPIRY, lifetime::to_property(lifetime::after(call.given(0))?)))
}

/// Sets a property and returns `$this`.
fn with(call: &Call, property: Property, value: Zval) -> Zval {
    call.this().set(property, value);
    call.this().into()
}
