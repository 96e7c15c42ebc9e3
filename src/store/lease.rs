//! Named locks: entries that say who holds them, and count for nothing once that holder is gone.

use std::sync::atomic::Ordering::SeqCst;

use crate::{Body, Change, Deadline, Key, Space, Store, Value, WriteError};

/// One request of one process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holder(u64);

impl Holder {
    /// For a lock that only its deadline or a release can end.
    pub const NOBODY: Self = Self(u64::MAX);

    #[must_use]
    pub fn to_bytes(self) -> [u8; 8] {
        self.0.to_ne_bytes()
    }

    pub(crate) fn new(seat: usize, generation: u32) -> Self {
        Self((seat as u64) << 32 | u64::from(generation))
    }
}

/// A lock's value is its holder, followed by its token.
fn parse(body: Body<'_>) -> Option<(Holder, &[u8])> {
    let Body::Bytes(bytes) = body else { return None };
    bytes.split_first_chunk().map(|(holder, token)| (Holder(u64::from_ne_bytes(*holder)), token))
}

impl Store {
    /// Takes the lock unless it is held. It lasts until `deadline`, its release, or the end of `holder`.
    pub fn acquire(&self, key: &Key, holder: Holder, token: &[u8], deadline: Deadline) -> Result<bool, WriteError> {
        let record = [&holder.to_bytes(), token].concat();
        let value = Value { tag: 0, body: Body::Bytes(&record) };
        self.change(key, |current| match current {
            Some(current) if self.is_in_force(current.value().body) => (Change::Keep, false),
            _ => (Change::Put(value, deadline), true),
        })
    }

    /// Frees the lock, if `token` is its own or None. False if it was not held.
    pub fn release(&self, key: &Key, token: Option<&[u8]>) -> Result<bool, WriteError> {
        self.release_if(key, |_, own| token.is_none_or(|token| token == own))
    }

    pub fn release_held_by(&self, key: &Key, holder: Holder) -> Result<bool, WriteError> {
        self.release_if(key, |own, _| own == holder)
    }

    /// Lets the lock that was taken with `token` outlast its holder, until its deadline.
    pub fn disown(&self, key: &Key, token: &[u8]) -> Result<(), WriteError> {
        let record = [&Holder::NOBODY.to_bytes(), token].concat();
        self.change(key, |current| match current {
            Some(current) if parse(current.value().body).is_some_and(|(_, own)| own == token) => {
                (Change::Put(Value { tag: 0, body: Body::Bytes(&record) }, current.deadline()), ())
            }
            _ => (Change::Keep, ()),
        })
    }

    fn release_if(&self, key: &Key, is_meant: impl Fn(Holder, &[u8]) -> bool) -> Result<bool, WriteError> {
        self.change(key, |current| match current.and_then(|current| parse(current.value().body)) {
            Some((holder, token)) if is_meant(holder, token) => (Change::Remove, self.is_present(holder)),
            _ => (Change::Keep, false),
        })
    }

    /// Who holds the lock, if anyone. Takes no lock of the table.
    #[must_use]
    pub fn holder_of(&self, key: &Key) -> Option<Holder> {
        let snapshot = self.snapshot(key)?;
        parse(snapshot.value().body).map(|(holder, _)| holder).filter(|&holder| self.is_present(holder))
    }

    /// Removes what requests left behind by ending with a lock held. True if there was any.
    pub(crate) fn remove_void_locks(&self) -> bool {
        let removed = |space| self.remove_all(space, |_, lock| !self.is_in_force(lock.value().body)).unwrap_or(0);
        Space::ALL.into_iter().filter(|space| space.is_lock()).map(removed).sum::<u64>() != 0
    }

    fn is_in_force(&self, lock: Body) -> bool {
        parse(lock).is_some_and(|(holder, _)| self.is_present(holder))
    }

    fn is_present(&self, holder: Holder) -> bool {
        let (seat, generation) = ((holder.0 >> 32) as usize, holder.0 as u32);
        holder == Holder::NOBODY || (self.is_occupied(seat) && self.seats[seat].generation.load(SeqCst) == generation)
    }
}
