//! Marks. A mark says that a key is persistent, whether or not it has a value.

use zm_store::{Change, Deadline, Store, Value, WriteError};

use crate::space;
use crate::value::stored;

/// Only holds the room for a mark. It turns firm in place, which needs no memory.
const TENTATIVE: i64 = 0;
const FIRM: i64 = 1;

pub fn mark(store: &Store, name: &[u8]) -> Result<(), WriteError> {
    store.set(&store.key(space::MARK, name), stored::int(FIRM), Deadline::NEVER)
}

pub fn unmark(store: &Store, name: &[u8]) -> Result<(), WriteError> {
    store.remove(&store.key(space::MARK, name)).map(drop)
}

/// Runs `write`, and marks the key if that `is_wanted` afterwards. When there is no room for the mark, nothing is written.
pub fn mark_after<R>(
    store: &Store,
    name: &[u8],
    write: impl FnOnce() -> R,
    is_wanted: impl FnOnce(&R) -> bool,
) -> Result<R, WriteError> {
    let key = store.key(space::MARK, name);
    let is_firm = |value: Value| stored::as_int(value) == Some(FIRM);
    let was_marked = store.change(&key, |current| match current {
        Some(current) => (Change::Keep, is_firm(current.value())),
        None => (Change::Put(stored::int(TENTATIVE), Deadline::NEVER), false),
    })?;
    let result = write();
    if !was_marked && is_wanted(&result) {
        mark(store, name)?;
    } else if !was_marked {
        store.change(&key, |current| match current {
            Some(current) if !is_firm(current.value()) => (Change::Remove, ()),
            _ => (Change::Keep, ()),
        })?;
    }
    Ok(result)
}
