//! Stored values to PHP values: lent where requests end, copied elsewhere.

use zm_store::{Found, Key, Snapshot, Store};

use super::class_names::class_names;
use super::stored::{self, STRING_HEAD_BYTES, tag};
use super::{copy, image, memo, table};
use crate::zend::{Class, PhpResult, Zval, guarded, serializer};

/// What came of reading an entry that was found.
enum Outcome {
    Value(Zval),
    Unrestorable,
    Replaced,
}

/// Reads a value, and counts the hit or miss. One that cannot be restored is a miss.
#[inline(always)]
pub fn fetch(store: &Store, key: &Key) -> PhpResult<Option<Zval>> {
    let value = peek(store, key)?;
    table::note_read(key, value.is_some());
    Ok(value)
}

/// As `fetch`, but unseen by the counters and by eviction.
#[inline(always)]
pub fn peek(store: &Store, key: &Key) -> PhpResult<Option<Zval>> {
    while let Some(found) = store.find(key) {
        let quick = match found.tag() {
            // SAFETY: these tags are the engine's codes for values that are nothing but their payload.
            scalar @ ..=tag::FLOAT => return Ok(Some(unsafe { Zval::from_parts(found.word(), scalar.into()) })),
            tag::SHORT_STRING => copy_string(store, key, &found, 0, found.word() as usize),
            _ => memo::recall(key.hash(), found.stamp()),
        };
        if quick.is_some() {
            return Ok(quick);
        }
        match read_afresh(store, *key, found)? {
            Outcome::Value(value) => return Ok(Some(value)),
            Outcome::Unrestorable => break,
            Outcome::Replaced => {}
        }
    }
    Ok(None)
}

#[inline(always)]
fn copy_string(store: &Store, key: &Key, found: &Found, skip: usize, len: usize) -> Option<Zval> {
    // SAFETY: `copy_body` fills the whole target.
    unsafe { Zval::filled_string(len, |target| found.copy_body(store, key, skip, target)) }
}

#[inline(never)]
fn read_afresh(store: &Store, key: Key, found: Found) -> PhpResult<Outcome> {
    let len = found.word() as usize;
    let value = match found.tag() {
        tag::SHORT_STRING => None,
        tag::SERIALIZED => {
            let Some(text) = copy_string(store, &key, &found, 0, len) else { return Ok(Outcome::Replaced) };
            return Ok(unserialize(&text)?.map_or(Outcome::Unrestorable, Outcome::Value));
        }
        _ if let Some(lent) = lend(&key, &found) => Some(lent),
        tag::LONG_STRING => copy_string(store, &key, &found, STRING_HEAD_BYTES, len - STRING_HEAD_BYTES - 1),
        _ => found.snapshot(store, &key).map(restore).transpose()?,
    };
    let Some(value) = value else { return Ok(Outcome::Replaced) };
    // The engine rounds a small array up to eight elements, which an image does not.
    let cost = if found.tag() == tag::ARRAY { len * 2 } else { len };
    memo::remember(key.hash(), found.stamp(), &value, if value.reference_count().is_some() { cost } else { 0 });
    Ok(Outcome::Value(value))
}

/// The value where it lies in the segment, pinned until the request is over.
fn lend(key: &Key, found: &Found) -> Option<Zval> {
    let start = table::pin(key, found)?.cast::<u64>();
    // SAFETY: the pin keeps the whole image unchanged for as long as PHP can use the value, which is flagged immutable.
    unsafe {
        if found.tag() == tag::LONG_STRING {
            return Some(Zval::from_parts(start as u64, image::code::STRING.into()));
        }
        // The writer may have had the segment at another address.
        (*start == start as u64).then(|| Zval::from_parts(start.add(image::ROOT) as u64, image::code::ARRAY.into()))
    }
}

/// The value of a snapshot that the store has made. One that cannot be restored gives null.
pub fn restore(mut snapshot: Snapshot) -> PhpResult {
    if snapshot.tag == tag::ARRAY {
        let mut arrays = Vec::new();
        // SAFETY: a snapshot is a private copy of what was written, and only whole images are written under this tag.
        return guarded(|| unsafe { copy::array(&mut snapshot.words, &mut arrays) });
    }
    match stored::node(&snapshot) {
        Some(image::Node::String(bytes)) => guarded(|| bytes.into()),
        // SAFETY: the remaining tags are the engine's codes for values that are nothing but their payload.
        Some(_) => Ok(unsafe { Zval::from_parts(snapshot.word, snapshot.tag.into()) }),
        None => Ok(unserialize(&guarded(|| snapshot.bytes().into())?)?.into()),
    }
}

/// None if a class is gone or an exception is thrown.
pub fn unserialize(text: &Zval) -> PhpResult<Option<Zval>> {
    let attempt = || {
        for name in class_names(text.as_bytes().unwrap_or_default()) {
            if Class::load(name)?.is_none() {
                return Ok(None);
            }
        }
        serializer::unserialize(text)
    };
    attempt().or_else(|thrown| thrown.catch().map(|_| None))
}
