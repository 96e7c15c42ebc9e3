//! Named locks: entries that say who owns them, and count for nothing once that owner is gone.

use super::{Change, Store};
use crate::clock::Deadline;
use crate::error::WriteError;
use crate::index::{Body, Key, Value};
use crate::members::LockOwner;
use crate::space::Space;

/// A lock's value is its owner, followed by its token.
fn parse(body: Body<'_>) -> Option<(LockOwner, &[u8])> {
    let Body::Bytes(bytes) = body else { return None };
    bytes.split_first_chunk().map(|(owner, token)| (LockOwner::from_bytes(*owner), token))
}

impl<'a> Value<'a> {
    /// The token, if this is a lock that only its deadline or a release can end.
    #[must_use]
    pub fn token_of_nobody(self) -> Option<&'a [u8]> {
        parse(self.body).filter(|(owner, _)| *owner == LockOwner::NOBODY).map(|(_, token)| token)
    }
}

impl Store {
    /// Takes the lock unless it is held. It lasts until `deadline`, its release, or the end of `owner`.
    pub fn acquire(&self, key: &Key, owner: LockOwner, token: &[u8], deadline: Deadline) -> Result<bool, WriteError> {
        let record = [&owner.to_bytes(), token].concat();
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

    pub fn release_owned_by(&self, key: &Key, owner: LockOwner) -> Result<bool, WriteError> {
        self.release_if(key, |own, _| own == owner)
    }

    /// Lets the lock that was taken with `token` outlast its owner, until its deadline.
    pub fn disown(&self, key: &Key, token: &[u8]) -> Result<(), WriteError> {
        let record = [&LockOwner::NOBODY.to_bytes(), token].concat();
        self.change(key, |current| match current {
            Some(current) if parse(current.value().body).is_some_and(|(_, own)| own == token) => {
                (Change::Put(Value { tag: 0, body: Body::Bytes(&record) }, current.deadline()), ())
            }
            _ => (Change::Keep, ()),
        })
    }

    fn release_if(&self, key: &Key, is_meant: impl Fn(LockOwner, &[u8]) -> bool) -> Result<bool, WriteError> {
        self.change(key, |current| match current.and_then(|current| parse(current.value().body)) {
            Some((owner, token)) if is_meant(owner, token) => (Change::Remove, self.members().is_present(owner)),
            _ => (Change::Keep, false),
        })
    }

    /// Who holds the lock, if anyone. Takes no lock of the table.
    #[must_use]
    pub fn owner_of(&self, key: &Key) -> Option<LockOwner> {
        let snapshot = self.snapshot(key)?;
        parse(snapshot.value().body).map(|(owner, _)| owner).filter(|&owner| self.members().is_present(owner))
    }

    /// The id of the thread that runs the request. In a PHP that is not thread-safe, that is its pid.
    #[must_use]
    pub fn thread_of(&self, owner: LockOwner) -> Option<u32> {
        self.members().thread_of(owner)
    }

    /// Removes what requests left behind by ending with a lock held.
    pub(super) fn remove_void_locks(&self) {
        for space in Space::all().filter(|space| space.is_lock()) {
            let _ = self.remove_all(space, |_, lock| !self.is_in_force(lock.value().body));
        }
    }

    fn is_in_force(&self, lock: Body) -> bool {
        parse(lock).is_some_and(|(owner, _)| self.members().is_present(owner))
    }
}
