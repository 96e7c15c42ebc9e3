//! Where a namespace's records lie, in the table or at an origin. Nothing here knows of groups.

use zm_store::{Change, Deadline, Key, Snapshot, Store};

use super::origin_writer::OriginWriter;
use crate::origin::{Fetched, Text, Write};
use crate::request;
use crate::space;
use crate::zend::{PhpResult, Zval};

pub enum Shelf<'a> {
    Table(&'static Store, Zval),
    Origin(OriginWriter<'a>),
}

/// A record as it was at one moment.
pub struct Seen {
    /// None if there is none, or it cannot be restored.
    pub record: Option<Zval>,
    pub deadline: Deadline,
    snapshot: Option<Snapshot>,
    text: Option<Text>,
}

impl Seen {
    pub const ABSENT: Self = Self { record: None, deadline: Deadline::NEVER, snapshot: None, text: None };
}

impl Shelf<'_> {
    /// In order. An origin's copies will do. The last two names are tokens, which a trip for any other keeps in use.
    pub fn read(&self, names: &[&[u8]]) -> PhpResult<Vec<Option<Zval>>> {
        match self {
            Self::Table(store, namespace) => {
                names.iter().map(|name| request::reader().fetch(store, &key(store, namespace, name))).collect()
            }
            Self::Origin(origin) => origin.entries.read_many(names, &names[names.len().saturating_sub(2)..]),
        }
    }

    /// In order, and never from a copy. None if Redis does not answer.
    pub fn look(&self, names: &[&[u8]]) -> PhpResult<Option<Vec<Seen>>> {
        let mut all = Vec::new();
        match self {
            Self::Table(store, namespace) => {
                for name in names {
                    all.push(look_in_table(store, &key(store, namespace, name))?);
                }
            }
            Self::Origin(origin) => {
                let Some(texts) = origin.entries.texts(names)? else { return Ok(None) };
                for found in texts {
                    all.push(match found {
                        Some(Fetched { text, deadline }) => {
                            Seen { record: text.value()?, deadline, snapshot: None, text: Some(text) }
                        }
                        None => Seen::ABSENT,
                    });
                }
            }
        }
        Ok(Some(all))
    }

    /// Stores a record, but gives false if it has changed since it was `seen`. None if it cannot be stored.
    pub fn swap(&self, name: &[u8], seen: &Seen, record: &Zval, deadline: Deadline) -> PhpResult<Option<bool>> {
        match self {
            Self::Table(store, namespace) => {
                let Some(encoded) = request::encode_for_pool(namespace.as_bytes().unwrap_or_default(), record)? else {
                    return Ok(None);
                };
                let put = Change::Put(encoded.value(), deadline);
                let swapped = store.change(&key(store, namespace, name), |current| match (current, &seen.snapshot) {
                    (None, None) => (put, true),
                    (Some(current), Some(snapshot)) if current.matches(snapshot) => (put, true),
                    _ => (Change::Keep, false),
                });
                Ok(swapped.ok())
            }
            Self::Origin(origin) => {
                let Some(text) = Text::of(record)? else { return Ok(None) };
                origin.entries.swap(name, seen.text.as_ref(), text, deadline)
            }
        }
    }

    /// How many of the records there were. None if there may still be one.
    pub fn remove(&self, names: &[&[u8]]) -> PhpResult<Option<i64>> {
        match self {
            Self::Table(store, namespace) => Ok(names
                .iter()
                .map(|name| request::reader().remove(store, &key(store, namespace, name)).ok().map(i64::from))
                .sum()),
            Self::Origin(origin) => {
                origin.entries.write(&names.iter().map(|name| Write { name, content: None }).collect::<Vec<_>>())
            }
        }
    }
}

pub fn put_in_table(
    store: &Store,
    namespace: &Zval,
    name: &[u8],
    record: &Zval,
    deadline: Deadline,
) -> PhpResult<bool> {
    let Some(encoded) = request::encode_for_pool(namespace.as_bytes().unwrap_or_default(), record)? else {
        return Ok(false);
    };
    Ok(store.set(&key(store, namespace, name), encoded.value(), deadline).is_ok())
}

#[inline]
fn key<'k>(store: &Store, namespace: &'k Zval, name: &'k [u8]) -> Key<'k> {
    store.key_in(space::POOL, namespace.as_bytes().unwrap_or_default(), name)
}

fn look_in_table(store: &Store, key: &Key) -> PhpResult<Seen> {
    let Some(snapshot) = store.snapshot(key) else { return Ok(Seen::ABSENT) };
    let reader = request::reader();
    // Counted, or a key that is only ever updated would be the first to be evicted.
    let record = reader.counted(key, reader.restore(key, &snapshot)?)?;
    Ok(Seen { record, deadline: snapshot.deadline(), snapshot: Some(snapshot), text: None })
}
