//! `OffloadCacheShared`: the shared table. It holds strings, and the manager's standard entries as the arrays they are.

use zm_store::Value;

use super::interface::{Cache, Reading, Writer, count_removed, declare, methods};
use crate::offload::arguments::bytes;
use crate::offload::keys::with_table_key;
use crate::offload::parts::exactly;
use crate::offload::tickets::Tickets;
use crate::offload::time::Seconds;
use crate::request;
use crate::space;
use crate::table;
use crate::table::refusals;
use crate::value::{self, Encoded, Fidelity, stored};
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval, guarded};

static CLASS: ClassCell = ClassCell::new();

struct Shared;

pub fn register() {
    CLASS.set(declare("Shared", None, methods!(Shared)).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

#[inline]
pub fn is(cache: &Zval) -> bool {
    exactly(cache, CLASS.get()).is_some()
}

/// A string, an array or null.
#[inline]
pub fn read(name: &[u8], reading: Reading) -> PhpResult {
    let Some(store) = table::store() else { return Ok(Zval::NULL) };
    let found = with_table_key(store, space::OFFLOAD, name, |key| match reading {
        Reading::First => request::reader().fetch(store, key),
        Reading::Again | Reading::LastResort => request::reader().peek(store, *key),
    });
    found.map(Zval::from)
}

/// What needs PHP's serializer is kept as its string.
pub fn write(name: &[u8], value: &Zval, ttl: Seconds, writer: Writer) -> PhpResult<bool> {
    let Some(store) = table::store() else { return Ok(false) };
    let encoded = match request::encoder().any(value, store.size(), Fidelity::ExactOrMiss)? {
        Ok(Encoded::Serialized(ref text)) => return write(name, text, ttl, writer),
        Ok(encoded) => encoded,
        Err(unstorable) => {
            refusals::note_unstorable("Offload", unstorable);
            return Ok(false);
        }
    };
    let outcome = with_table_key(store, space::OFFLOAD, name, |key| {
        let tickets = Tickets::of(store, key);
        match writer {
            Writer::Program => {
                tickets.cancel_all();
                store.set(key, encoded.value(), ttl.deadline()).map(|()| true)
            }
            Writer::Task(Some(ticket)) => tickets.redeem(ticket, encoded.value(), ttl.deadline()),
            Writer::Task(None) => Ok(false),
        }
    });
    Ok(outcome == Ok(true))
}

pub fn take_ticket(name: &[u8]) -> Option<u32> {
    let store = table::store()?;
    let ticket = with_table_key(store, space::OFFLOAD, name, |key| Tickets::of(store, key).take());
    ticket.inspect_err(|error| refusals::note("Offload", error)).ok()
}

pub fn give_back_ticket(name: &[u8], ticket: u32) {
    if let Some(store) = table::store() {
        with_table_key(store, space::OFFLOAD, name, |key| Tickets::of(store, key).give_back(ticket));
    }
}

/// None if the entry is damaged.
fn text_of(entry: Value) -> PhpResult<Option<Zval>> {
    match stored::as_string(entry) {
        Some(text) => guarded(|| Some(text.into())),
        None => value::serialized(entry),
    }
}

impl Cache for Shared {
    fn get(_: &Object, key: &Zval, _: &Zval) -> PhpResult {
        let Some(store) = table::store() else { return Ok(Zval::NULL) };
        with_table_key(store, space::OFFLOAD, bytes(key), |key| {
            let text = match store.snapshot(key) {
                Some(snapshot) => text_of(snapshot.value())?,
                None => None,
            };
            request::reader().counted(key, text).map(Zval::from)
        })
    }

    fn set(_: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        write(bytes(&key), &value, ttl, Writer::Program)
    }

    fn delete(_: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        let Some(store) = table::store() else { return Ok(0) };
        count_removed(keys, |name| {
            Ok(with_table_key(store, space::OFFLOAD, bytes(name), |key| {
                Tickets::of(store, key).cancel_all();
                request::reader().remove(store, key) == Ok(true)
            }))
        })
    }
}
