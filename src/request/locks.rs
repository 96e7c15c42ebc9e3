//! Locks in the table that end with the request that took them.

use std::cell::Cell;

use hashbrown::HashMap;
use zm_store::{Deadline, Key, LockOwner, Space, Store, WriteError};

use crate::table;
use crate::zend::Scoped;

/// Past this many, the locks that a request never released are left for the store to clear when it needs the room.
const MAX_NOTED: usize = 1024;

type Noted = HashMap<(Space, Vec<u8>), LockOwner>;

pub struct Locks {
    /// The end of the request voids its locks in any case. These are noted only to give their space back at once.
    noted: Scoped<Option<Noted>>,
    tokens: Cell<u64>,
}

impl Locks {
    pub(super) const fn new() -> Self {
        Self { noted: Scoped::new(None), tokens: Cell::new(0) }
    }

    /// A token that no other taking of a lock has.
    pub fn new_token(&self, owner: Option<LockOwner>) -> Vec<u8> {
        let serial = self.tokens.replace(self.tokens.get() + 1);
        [owner.map_or([0; 8], LockOwner::to_bytes), serial.to_ne_bytes()].concat()
    }

    /// False if it is held, by this request too. The key has no namespace.
    pub fn acquire(&self, store: &Store, key: &Key, owner: LockOwner, token: &[u8]) -> Result<bool, WriteError> {
        let acquired = store.acquire(key, owner, token, Deadline::NEVER)?;
        self.noted.with(|noted| {
            let noted = noted.get_or_insert_default();
            if acquired && noted.len() < MAX_NOTED {
                noted.insert((key.space(), key.name().to_vec()), owner);
            }
        });
        Ok(acquired)
    }

    /// With a token, only the lock that was taken with it. False if that was not held.
    pub fn release(&self, store: &Store, key: &Key, token: Option<&[u8]>) -> Result<bool, WriteError> {
        self.noted.with(|noted| noted.as_mut().map(|noted| noted.remove(&(key.space(), key.name().to_vec()))));
        store.release(key, token)
    }

    pub(super) fn release_all(&self, own: impl FnOnce() -> Option<LockOwner>) {
        let Some(noted) = self.noted.take() else { return };
        let Some(store) = table::mapped() else { return };
        // A forked child has its parent's notes, but is another owner.
        let own = own();
        for ((space, name), owner) in noted.iter().filter(|(_, owner)| Some(**owner) == own) {
            let _ = store.release_owned_by(&store.key(*space, name), *owner);
        }
    }
}
