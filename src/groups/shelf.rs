//! Where a namespace's records lie, in the table or at an origin. Nothing here knows of groups.

use zm_store::{Change, Deadline, Key, Snapshot, Space, Store};

use crate::origin::{self, Fetched, Text, Write};
use crate::request;
use crate::zend::{PhpResult, Zval};

pub enum Shelf<'a> {
    Table(&'static Store, Zval),
    Origin(origin::Entries<'a>),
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
    /// In order. An origin's copies will do.
    pub fn read(&self, names: &[&[u8]]) -> PhpResult<Vec<Option<Zval>>> {
        match self {
            Self::Table(store, namespace) => {
                names.iter().map(|name| request::reader().fetch(store, &key(store, namespace, name))).collect()
            }
            Self::Origin(entries) => {
                let names: Vec<_> = names.iter().map(|&name| Zval::from(name)).collect();
                entries.read_many(&names.iter().filter_map(Zval::as_string).collect::<Vec<_>>())
            }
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
            Self::Origin(entries) => {
                let Some(texts) = entries.texts(names)? else { return Ok(None) };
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

    pub fn put(&self, name: &[u8], record: &Zval, deadline: Deadline) -> PhpResult<bool> {
        match self {
            Self::Table(store, namespace) => {
                let Some(encoded) = request::encode_for_pool(record)? else { return Ok(false) };
                Ok(store.set(&key(store, namespace, name), encoded.value(), deadline).is_ok())
            }
            Self::Origin(entries) => {
                let Some(text) = Text::of(record)? else { return Ok(false) };
                Ok(entries.write(&[Write { name, content: Some((text, deadline)) }])?.is_some())
            }
        }
    }

    /// As `put`, but false if the record has changed since it was `seen`. None if it cannot be stored.
    pub fn swap(&self, name: &[u8], seen: &Seen, record: &Zval, deadline: Deadline) -> PhpResult<Option<bool>> {
        match self {
            Self::Table(store, namespace) => {
                let Some(encoded) = request::encode_for_pool(record)? else { return Ok(None) };
                let put = Change::Put(encoded.value(), deadline);
                let swapped = store.change(&key(store, namespace, name), |current| match (current, &seen.snapshot) {
                    (None, None) => (put, true),
                    (Some(current), Some(snapshot)) if current.matches(snapshot) => (put, true),
                    _ => (Change::Keep, false),
                });
                Ok(swapped.ok())
            }
            Self::Origin(entries) => {
                let Some(text) = Text::of(record)? else { return Ok(None) };
                entries.swap(name, seen.text.as_ref(), text, deadline)
            }
        }
    }

    /// Whether there was a record. None if there may still be one.
    pub fn remove(&self, name: &[u8]) -> PhpResult<Option<bool>> {
        match self {
            Self::Table(store, namespace) => Ok(store.remove(&key(store, namespace, name)).ok()),
            Self::Origin(entries) => Ok(entries.write(&[Write { name, content: None }])?.map(|deleted| deleted > 0)),
        }
    }
}

#[inline]
fn key<'k>(store: &Store, namespace: &'k Zval, name: &'k [u8]) -> Key<'k> {
    store.key_in(Space::Pool, namespace.as_bytes().unwrap_or_default(), name)
}

fn look_in_table(store: &Store, key: &Key) -> PhpResult<Seen> {
    let Some(snapshot) = store.snapshot(key) else { return Ok(Seen::ABSENT) };
    let reader = request::reader();
    // Counted, or a key that is only ever updated would be the first to be evicted.
    let record = reader.counted(key, reader.restore(key, &snapshot)?)?;
    Ok(Seen { record, deadline: snapshot.deadline(), snapshot: Some(snapshot), text: None })
}
