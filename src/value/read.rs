//! Stored values to PHP values: lent where requests end, copied elsewhere.

use zm_store::{Disturbed, Found, Key, Snapshot, Store};

use super::class_names::class_names;
use super::stored::{self, STRING_HEAD_BYTES, tag};
use super::{Name, copy, image, lookup, memo, shortcuts, table};
use crate::zend::{Class, PhpResult, Zval, guarded, serializer};

/// As `fetch`, for a name that `recall` did not know. It will, once the name has been read often enough.
#[inline(always)]
pub fn fetch_named(name: Name) -> PhpResult<Option<Zval>> {
    let Some(store) = table::store() else { return Ok(None) };
    let key = name.key(store);
    if shortcuts::is_earned(store, name, &key) {
        // Rebuilt, not passed on, so that the usual path's value stays in registers.
        return fetch_and_mark(store, name)?.map_or(Ok(None), |value| Ok(Some(value)));
    }
    fetch(store, &key)
}

#[cold]
fn fetch_and_mark(store: &'static Store, name: Name) -> PhpResult<Option<Zval>> {
    let key = name.key(store);
    let (bookmark, value) = (store.bookmark(&key), fetch(store, &key)?);
    bookmark.inspect(|&bookmark| shortcuts::add(name, &key, bookmark, value.as_ref()));
    Ok(value)
}

/// Reads a value, and counts the hit or miss. One that cannot be restored is a miss.
#[inline(always)]
pub fn fetch(store: &Store, key: &Key) -> PhpResult<Option<Zval>> {
    // Each path returns by itself, which keeps the value in registers.
    match lookup::try_find(store, key).map(|found| found.map(|found| at_hand(store, key, &found))) {
        Ok(None) => counted(key, None),
        Ok(Some(Some(value))) => counted(key, Some(value)),
        Ok(Some(None)) | Err(Disturbed) => match peek(store, *key)? {
            Some(value) => counted(key, Some(value)),
            None => counted(key, None),
        },
    }
}

#[inline(always)]
fn counted(key: &Key, value: Option<Zval>) -> PhpResult<Option<Zval>> {
    table::note_read(key.space(), key.hash(), value.is_some());
    Ok(value)
}

/// The value, if it is small or was read before.
#[inline(always)]
fn at_hand(store: &Store, key: &Key, found: &Found) -> Option<Zval> {
    match found.tag() {
        scalar @ ..=tag::FLOAT => Some(Zval::scalar(scalar, found.word())),
        tag::SHORT_STRING => copy_string(store, key, found, 0, 0),
        _ => memo::recall(key.hash(), found.word()),
    }
}

/// As `fetch`, but unseen by the counters and by eviction.
#[inline(never)]
pub fn peek(store: &Store, key: Key) -> PhpResult<Option<Zval>> {
    let Some(found) = store.find(&key) else { return Ok(None) };
    let value = match found.tag() {
        ..=tag::SHORT_STRING => at_hand(store, &key, &found),
        tag::SERIALIZED => match copy_string(store, &key, &found, 0, 0) {
            Some(text) => return unserialize(&text),
            None => None,
        },
        _ => read_image(store, &key, &found)?,
    };
    value.map_or_else(|| outrun_writers(store, &key), |value| Ok(Some(value)))
}

/// For an entry that was replaced while it was being read.
#[cold]
fn outrun_writers(store: &Store, key: &Key) -> PhpResult<Option<Zval>> {
    store.snapshot(key).map_or(Ok(None), try_restore)
}

/// The body as a string, less the bytes `before` and `after` it.
#[inline(always)]
fn copy_string(store: &Store, key: &Key, found: &Found, before: usize, after: usize) -> Option<Zval> {
    // SAFETY: `copy_body` fills the whole target.
    unsafe {
        Zval::filled_string(found.body_len(key) - before - after, |target| found.copy_body(store, key, before, target))
    }
}

#[inline(never)]
fn read_image(store: &Store, key: &Key, found: &Found) -> PhpResult<Option<Zval>> {
    if let Some(value) = memo::recall(key.hash(), found.word()) {
        return Ok(Some(value));
    }
    let (value, cost) = match lend(key, found) {
        None if found.tag() == tag::LONG_STRING => {
            (copy_string(store, key, found, STRING_HEAD_BYTES, 1), found.body_len(key))
        }
        // The engine rounds a small array up to eight elements, which an image does not.
        None => (found.snapshot(store, key).map(restore).transpose()?, found.body_len(key) * 2),
        lent => (lent, 0),
    };
    Ok(value.inspect(|value| memo::remember(key.hash(), found.word(), value, cost)))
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
pub fn restore(snapshot: Snapshot) -> PhpResult {
    try_restore(snapshot).map(Zval::from)
}

fn try_restore(mut snapshot: Snapshot) -> PhpResult<Option<Zval>> {
    if snapshot.tag == tag::ARRAY {
        let mut arrays = Vec::new();
        // SAFETY: a snapshot is a private copy of what was written, and only whole images are written under this tag.
        return guarded(|| Some(unsafe { copy::array(&mut snapshot.words, &mut arrays) }));
    }
    match stored::node(&snapshot) {
        Some(image::Node::String(bytes)) => guarded(|| Some(bytes.into())),
        Some(_) => Ok(Some(Zval::scalar(snapshot.tag, snapshot.word))),
        None => unserialize(&guarded(|| snapshot.bytes().into())?),
    }
}

/// None if a class is gone or an exception is thrown.
pub fn unserialize(text: &Zval) -> PhpResult<Option<Zval>> {
    let attempt = || if has_its_classes(text)? { serializer::unserialize(text) } else { Ok(None) };
    attempt().or_else(|thrown| thrown.catch().map(|_| None))
}

/// Whether every class that the serialized text names can be loaded.
pub fn has_its_classes(text: &Zval) -> PhpResult<bool> {
    for name in class_names(text.as_bytes().unwrap_or_default()) {
        if Class::load(name)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}
