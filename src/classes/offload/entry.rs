//! What an `OffloadManagerCache` keeps in its base cache: `[$data, $fresh_until]`, encoded, under `<namespace><key>`.

use super::cache::{self, Reading, Writer};
use super::{encoders, expiry_note};
use crate::offload::arguments::bytes;
use crate::offload::failures::catch_exception;
use crate::offload::parts::{attempt, element, exactly, is_nothing, list, part};
use crate::offload::time::{self, Seconds};
use crate::table::refusals;
use crate::zend::{ClassCell, Object, PhpResult, Property, Thrown, Zval};
use crate::{request, value};

/// `OffloadManagerCache`, and its properties.
pub static MANAGER_CACHE: ClassCell = ClassCell::new();
pub const BASE: Property = Property::new(0, "cache");
pub const NAMESPACE: Property = Property::new(1, "namespace");
/// Null until it is asked for or set: the standard one.
pub const ENCODER: Property = Property::new(2, "encoder");
pub const DECODER: Property = Property::new(3, "decoder");

const DATA: i64 = 0;
const FRESH_UNTIL: i64 = 1;

pub struct Entry {
    pub data: Zval,
    pub fresh_until: Zval,
}

/// What a caller asks of a read.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    pub options: &'a Zval,
    pub reading: Reading,
    /// The stale TTL that the caller would store the entry with, if it has one.
    pub ttl_stale: Option<Seconds>,
    /// The caller takes a cache that fails for an empty one.
    pub can_do_without: bool,
}

/// What is to be stored, and for how long.
pub struct Content {
    pub data: Zval,
    pub fresh: Seconds,
    pub stale: Seconds,
    pub options: Zval,
}

#[inline]
pub fn read(this: &Object, key: &Zval, lookup: Lookup) -> PhpResult<Option<Entry>> {
    let base = part(this, BASE)?;
    let key = full_key(this, key);
    let decoder = decoder(this)?;
    if decoder.is_none() && cache::shared::is(&base) {
        let stored = cache::shared::read(bytes(&key), lookup.reading)?;
        return Ok(parse(&if stored.as_array().is_some() { stored } else { decode(None, stored)? }));
    }
    if lookup.can_do_without && cache::rests_from_reading(&base)? {
        return Ok(None);
    }
    let stored = cache::read(&base, key.clone(), lookup.options.clone(), lookup.reading)?;
    restore(&base, &key, decoder.as_ref(), stored, lookup)
}

/// The entry in what the base cache gave for a full key.
pub fn restore(
    base: &Zval,
    key: &Zval,
    decoder: Option<&Zval>,
    stored: Zval,
    lookup: Lookup,
) -> PhpResult<Option<Entry>> {
    let Some(entry) = parse(&decode(decoder, stored)?) else { return Ok(None) };
    let has_ended = expiry_note::has_ended(base, key, &entry.fresh_until, lookup.ttl_stale, lookup.options)?;
    Ok((!has_ended).then_some(entry))
}

/// Gives what the base cache's `set()` does.
pub fn write(this: &Object, key: &Zval, content: Content, writer: Writer) -> PhpResult {
    let Content { data, fresh, stale, options } = content;
    let fresh_until = fresh.after_now();
    let entry = list([data, fresh_until.clone()]);
    let base = part(this, BASE)?;
    let key = full_key(this, key);
    let encoded = match custom_coder(this, ENCODER, "getEncoder")? {
        Some(encoder) => encoder.call_method("encode", &[entry]).map(Ok),
        None if cache::shared::is(&base) => {
            let is_stored = cache::shared::write(bytes(&key), &entry, fresh + stale, writer);
            return is_stored.map(Zval::from).or_else(|thrown| not_encoded(thrown, writer));
        }
        None => request::serialize_exactly(&entry),
    };
    let text = match encoded {
        Ok(Ok(text)) => text,
        Ok(Err(unstorable)) => {
            refusals::note_unstorable("Offload", unstorable);
            return Ok(false.into());
        }
        Err(thrown) => return not_encoded(thrown, writer),
    };
    let is_stored = cache::write(&base, &key, text, fresh + stale, options.clone(), writer)?;
    expiry_note::write(&base, &key, &fresh_until, fresh + stale, options)?;
    Ok(is_stored)
}

/// A task's caller still wants the result.
#[cold]
fn not_encoded(thrown: Thrown, writer: Writer) -> PhpResult {
    if matches!(writer, Writer::Program) {
        return Err(thrown);
    }
    refusals::note_exception("Offload", &catch_exception(thrown)?)?;
    Ok(false.into())
}

/// None for the standard one.
#[inline]
pub fn decoder(this: &Object) -> PhpResult<Option<Zval>> {
    custom_coder(this, DECODER, "getDecoder")
}

/// The encoder or the decoder, unless it is the standard one.
#[inline]
fn custom_coder(this: &Object, property: Property, getter: &str) -> PhpResult<Option<Zval>> {
    let coder = match this.get(property) {
        _ if this.class() != MANAGER_CACHE.get() => this.call(getter, &[])?,
        coder if coder.is_null() => this.get(ENCODER),
        coder => coder,
    };
    Ok(Some(coder).filter(|coder| !coder.is_null() && exactly(coder, encoders::standard()).is_none()))
}

/// The standard form gives null if it cannot be restored, as when its class is gone.
fn decode(decoder: Option<&Zval>, stored: Zval) -> PhpResult {
    match decoder {
        _ if is_nothing(&stored) => Ok(Zval::NULL),
        Some(decoder) => decoder.call_method("decode", &[stored]),
        None => attempt(value::unserialize_exactly(&stored)).map(|value| value.flatten().into()),
    }
}

/// Anything but an entry is a miss.
#[inline]
fn parse(decoded: &Zval) -> Option<Entry> {
    let fresh_until = element(decoded, FRESH_UNTIL);
    time::number(&fresh_until).map(|_| Entry { data: element(decoded, DATA), fresh_until })
}

#[inline]
pub fn full_key(this: &Object, key: &Zval) -> Zval {
    match bytes(&this.get(NAMESPACE)) {
        [] => key.clone(),
        namespace => Zval::joined(&[namespace, bytes(key)]),
    }
}
