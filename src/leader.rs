//! One works and the others wait: what Offload's single flight, `apcu_entry` and an origin's turns have in common.
//!
//! They differ in when a wait could be a deadlock, and in what a waiter does if the leader fails. That stays with each.

use std::time::Duration;

use zm_store::{Deadline, Key, LockOwner, Store, WriteError};

use crate::request;
use crate::wait;
use crate::zend::PhpResult;

/// A named lock in the table, held until this is dropped, or its request ends.
pub struct Lead<'a> {
    store: &'a Store,
    key: Key<'a>,
    owner: LockOwner,
    /// None once it is released.
    token: Option<Vec<u8>>,
}

impl<'a> Lead<'a> {
    /// None if it is held, by this request too. An error if the table has no room for it, or no slot for this process.
    pub fn take(store: &'a Store, key: Key<'a>, deadline: Deadline) -> Result<Option<Self>, WriteError> {
        let owner = request::lock_owner().ok_or(WriteError::NoSlot)?;
        let token = request::current().locks.new_token(Some(owner));
        let is_taken = store.acquire(&key, owner, &token, deadline)?;
        Ok(is_taken.then(|| Self { store, key, owner, token: Some(token) }))
    }

    /// For a lock whose waiters never give up. Unlike dropping, this waits for a writer that is stopped in its way.
    pub fn end(mut self) -> PhpResult<()> {
        wait::for_result(Duration::MAX, || Ok(self.try_release()))
    }

    fn try_release(&mut self) -> bool {
        // A forked child does not hold its parent's lock.
        if let Some(token) = self.token.as_deref()
            && request::lock_owner() == Some(self.owner)
            && self.store.release(&self.key, Some(token)) == Err(WriteError::Stalled)
        {
            return false;
        }
        self.token = None;
        true
    }
}

impl Drop for Lead<'_> {
    fn drop(&mut self) {
        self.try_release();
    }
}

/// Something that differs from one taking of a lock in the table to the next. None while it is free.
pub fn current(store: &Store, key: &Key) -> Option<Vec<u8>> {
    store.owner_of(key)?;
    store.snapshot(key).map(|lock| lock.bytes().to_vec())
}

/// Waits until `leader` has finished, and not for the next one too: under load there always is a next one.
/// False if that took too long.
pub fn wait_for<T: PartialEq>(
    leader: &T,
    patience: Duration,
    mut current: impl FnMut() -> PhpResult<Option<T>>,
) -> PhpResult<bool> {
    let mut has_finished = false;
    wait::for_result(patience, || {
        has_finished = current()?.as_ref() != Some(leader);
        Ok(has_finished)
    })?;
    Ok(has_finished)
}
