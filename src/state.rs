//! What LightCache and WorkerCache have in common: plain values, and writes that are refused with a reason.

use zm_store::{Change, Deadline, Key, Limit, Space, Store, Value, WriteError};

use crate::persistence::{self, limits};
use crate::request;
use crate::table::{self, refusals};
use crate::value::{Encoded, Unstorable, stored};
use crate::zend::{PhpResult, Str, Thrown, Zval};

/// Why a write did not happen.
pub enum Failure {
    Thrown(Thrown),
    /// The method throws.
    BadValue(Unstorable),
    /// The method returns false.
    Refused(Refusal),
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{}", table::shared().err().unwrap_or_default())]
    NoTable,
    #[error("the key is too long: {len} bytes, and the limit is {limit}")]
    KeyTooLong { len: usize, limit: usize },
    #[error("the key must be UTF-8 text without NUL")]
    KeyNotText,
    #[error("the key {} cannot be persistent: the file uses that name", persistence::RESERVED)]
    KeyReserved,
    #[error("{}", persistence::NO_PATH)]
    NoPath,
    #[error("the value is longer than {0} bytes; raise {setting}", setting = setting_of(Limit::ValueWeight))]
    ValueTooLong(u64),
    #[error("the table is full at {0} entries; raise {setting}", setting = setting_of(Limit::Entries))]
    TableFull(u64),
    #[error("{}", Unstorable::TooHeavyToRead)]
    Unreadable,
    #[error("the key is absent or has expired")]
    Absent,
    #[error("the key exists already")]
    Present,
    #[error("the stored value is not the expected one")]
    Unexpected,
    #[error("the stored value is not an int")]
    NotAnInt,
    #[error("the result would overflow an int")]
    Overflow,
    #[error(transparent)]
    Store(WriteError),
}

pub type Write<T = ()> = Result<T, Failure>;

impl From<Thrown> for Failure {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Refused(match error {
            WriteError::TooManyEntries(size) => Refusal::TableFull(size),
            _ => Refusal::Store(error),
        })
    }
}

fn setting_of(limit: Limit) -> &'static str {
    table::store().map_or_default(|store| limits::SetBy::of(store, limit)).setting(limit)
}

#[inline(always)]
pub fn store() -> Result<&'static Store, Refusal> {
    table::store().ok_or(Refusal::NoTable)
}

/// Null when absent. No key needs checking, since a bad one was never stored.
#[inline(always)]
pub fn read(space: Space, name: &Str) -> PhpResult {
    let Some(store) = table::store() else { return Ok(Zval::NULL) };
    request::reader().fetch(store, &store.key(space, name.bytes())).map(Zval::from)
}

/// `max_weight` of 0 allows what memory does.
#[inline(always)]
pub fn encode<'a>(store: &Store, space: Space, value: &'a Zval, max_weight: u64) -> Write<Encoded<'a>> {
    let is_capped = max_weight != 0 && max_weight < store.size() as u64;
    let limit = if is_capped { max_weight as usize } else { store.size() };
    request::encoder().plain(value, limit)?.map_err(|unstorable| match unstorable {
        Unstorable::TooHeavy if is_capped => refuse(space, Refusal::ValueTooLong(max_weight)),
        Unstorable::TooHeavy => refuse(space, Refusal::Store(WriteError::TooLarge)),
        Unstorable::TooHeavyToRead => refuse(space, Refusal::Unreadable),
        _ => Failure::BadValue(unstorable),
    })
}

/// Counts and logs a write that failed before it reached the store.
#[cold]
pub fn refuse(space: Space, refusal: Refusal) -> Failure {
    let writer = refusals::writer_of(space, b"");
    match refusal {
        // Each length would be a cause of its own.
        Refusal::KeyTooLong { limit, .. } => {
            refusals::count_and_note(&writer, format!("the key is longer than {limit} bytes; shorten it"));
        }
        _ => refusals::count_and_note(&writer, refusal),
    }
    refusal.into()
}

/// Applies `step` to the int that `as_count` sees in a value, atomically. An absent one counts as 0, and only then gets `deadline`.
#[inline]
pub fn count(
    store: &Store,
    key: &Key,
    as_count: impl Fn(Value) -> Option<i64>,
    deadline: impl Fn() -> Deadline,
    step: impl Fn(i64) -> Option<i64>,
) -> Write<i64> {
    let counted = store.change(key, |current| {
        let before = current.map_or(Some(0), |entry| as_count(entry.value()));
        let deadline = current.map_or_else(&deadline, |entry| entry.deadline());
        match before.ok_or(Refusal::NotAnInt).and_then(|before| step(before).ok_or(Refusal::Overflow)) {
            Ok(after) => (Change::Put(stored::int(after), deadline), Ok(after)),
            refused => (Change::Keep, refused),
        }
    })?;
    Ok(counted?)
}
