//! `ZM\Cache\Internal\OriginBridge`: what our code for Laravel and WordPress needs of a pool's origin, beyond the
//! public classes.

use super::psr::checked_namespace;
use crate::errors::invalid_argument;
use crate::origin::{self, Entries, Link};
use crate::zend::{Call, ClassBuilder, PhpResult, Zval, method};

const LINK: Link = Link::at(0);

pub fn register() {
    let methods = [
        method!("__construct(string $namespace, ZM\\Cache\\RedisOrigin $origin)", construct),
        method!("takeFailure(): ?string", |call: &Call| LINK.take_failure(call.this())),
        method!("listUnder(string $key, array $tags): bool", list_under),
        method!("deleteListed(string $tag): bool", |call: &Call| entries(call).delete_listed(word(call.value(0))?)),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\Internal\\OriginBridge", None, &methods).final_().not_serializable();
    LINK.declare(class).finish();
}

fn construct(call: &Call) -> PhpResult<()> {
    let namespace = checked_namespace(call.string(0)?)?;
    LINK.attach(call.this(), call.object(1, origin::class())?, "pool", namespace);
    Ok(())
}

fn entries(call: &Call) -> Entries<'_> {
    Entries::of(call.this(), LINK)
}

fn list_under(call: &Call) -> PhpResult<bool> {
    let tags: Vec<_> = call.array(1)?.values().collect();
    entries(call).list_under(word(call.value(0))?, &tags.iter().map(word).collect::<PhpResult<Vec<_>>>()?)
}

fn word(name: &Zval) -> PhpResult<&[u8]> {
    let is_word = |name: &&[u8]| !name.is_empty() && name.iter().all(u8::is_ascii_graphic);
    name.as_bytes().filter(is_word).ok_or_else(|| invalid_argument("A listed key or tag must be ASCII without spaces"))
}
