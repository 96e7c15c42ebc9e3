//! `OffloadCacheOrigin`: entries in Redis, with copies in the table that are at most `maxLag` behind.

use super::interface::{Cache, Reading, declare, methods, only_string};
use crate::classes::psr::checked_namespace;
use crate::offload::arguments::{self, bytes};
use crate::offload::parts::elements;
use crate::offload::time::Seconds;
use crate::origin::{self, Entries, Link, Text, Write};
use crate::zend::{Call, Class, ClassCell, Object, OwnedArray, PhpResult, Zval, method};

static CLASS: ClassCell = ClassCell::new();

const LINK: Link = Link::at(0).resting_after_timeouts();

struct Origin;

pub fn register() {
    let constructor = method!("__construct(ZM\\Cache\\RedisOrigin $origin, $namespace = '')", construct);
    CLASS.set(LINK.declare(declare("Origin", Some(constructor), methods!(Origin))).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

fn construct(call: &Call) -> PhpResult<()> {
    let origin = call.object(0, origin::class())?;
    let namespace = Zval::from(call.given(1).map(|_| arguments::text(call, 1)).transpose()?);
    LINK.attach(call.this(), origin, "offload", checked_namespace(bytes(&namespace))?);
    Ok(())
}

pub fn entries(this: &Object) -> Entries<'_> {
    Entries::of(this, LINK)
}

pub fn get_afresh(this: &Object, key: &Zval, reading: Reading) -> PhpResult {
    let value = match reading {
        Reading::LastResort => entries(this).read_or_recall(bytes(key))?,
        _ => entries(this).read_afresh(bytes(key))?,
    };
    Ok(value.and_then(only_string).into())
}

/// Stores a task's result, unless it has no good ticket.
pub fn redeem(this: &Object, key: &Zval, value: &Zval, ttl: Seconds, ticket: Option<u32>) -> PhpResult<bool> {
    let Some(ticket) = ticket else { return Ok(false) };
    let write = Write { name: bytes(key), content: Some((Text::of_plain(&value.to_php_string()?)?, ttl.deadline())) };
    let is_stored = entries(this).redeem_ticket(ticket, &write)?;
    if is_stored {
        // This makes the copy that the machine falls back on, should Redis fail before the next read.
        entries(this).read(bytes(key))?;
    }
    Ok(is_stored)
}

fn remove(this: &Object, keys: &[Zval]) -> PhpResult<Option<i64>> {
    let writes: Vec<_> = keys.iter().map(|key| Write { name: bytes(key), content: None }).collect();
    entries(this).write_over_tickets(&writes)
}

impl Cache for Origin {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        entries(this).read(bytes(key)).map(Zval::from)
    }

    fn get_many(this: &Object, keys: &Zval, _: &Zval) -> PhpResult {
        let keys: Vec<_> = elements(keys).collect();
        let names: Vec<_> = keys.iter().map(bytes).collect();
        Ok(entries(this).read_many(&names, &[])?.into_iter().collect::<OwnedArray>().into())
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        let content = Some((Text::of_plain(&value)?, ttl.deadline()));
        Ok(entries(this).write_over_tickets(&[Write { name: bytes(&key), content }])?.is_some())
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        Ok(remove(this, &elements(keys).collect::<Vec<_>>())?.unwrap_or(0))
    }

    fn expire(this: &Object, key: Zval, _: &Zval) -> PhpResult<bool> {
        Ok(remove(this, &[key])?.is_some())
    }
}
