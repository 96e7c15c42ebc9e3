//! Which of a machine's workers goes to Redis, when one is enough: to confirm the copies, or to try again in an outage.

use std::time::Duration;

use zm_store::{Deadline, Key, Space, Store, clock};

use crate::request;
use crate::value::stored;
use crate::wait;
use crate::zend::{PhpResult, runtime};

/// A worker that is stopped, or a Fiber that is never resumed, keeps the turn for no more seconds than this.
const LEASE: f64 = 10.0;
/// An outage that nobody has run into for so many seconds is forgotten.
const OUTAGE_MEMORY: f64 = 60.0;

/// A named lock, held until this is dropped.
pub struct Held<'a> {
    store: &'a Store,
    key: Key<'a>,
    token: Vec<u8>,
}

impl<'a> Held<'a> {
    /// None if another has it. An error if the table has no room for it, or no slot for this process.
    pub fn take(store: &'a Store, key: Key<'a>, deadline: Deadline) -> Result<Option<Self>, ()> {
        let owner = request::lock_owner().ok_or(())?;
        let token = request::current().locks.new_token(Some(owner));
        let is_taken = store.acquire(&key, owner, &token, deadline).map_err(drop)?;
        Ok(is_taken.then(|| Self { store, key, token }))
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        let _ = self.store.release(&self.key, Some(&self.token));
    }
}

/// Leave to go to Redis. Where no lock can be had, everybody has it.
#[derive(Default)]
pub struct Turn<'a> {
    _lock: Option<Held<'a>>,
}

#[derive(Clone, Copy)]
pub struct Turns<'a> {
    pub store: &'a Store,
    pub namespace: &'a [u8],
}

impl<'a> Turns<'a> {
    fn lock_key(self) -> Key<'a> {
        self.store.key_in(Space::Meta, self.namespace, b"origin turn")
    }

    fn outage_key(self) -> Key<'a> {
        self.store.key_in(Space::Meta, self.namespace, b"origin outage")
    }

    pub fn take(self) -> Option<Turn<'a>> {
        match Held::take(self.store, self.lock_key(), Deadline::after_seconds(LEASE)) {
            Ok(None) => None,
            taken => Some(Turn { _lock: taken.ok().flatten() }),
        }
    }

    /// Waits for the worker that has the turn, unless that could be waiting for itself. False if it took too long.
    pub fn wait(self, patience: Duration) -> PhpResult<bool> {
        let holder = || self.store.owner_of(&self.lock_key());
        let first = holder();
        if first.is_none() || (first == request::lock_owner() && wait::coroutine()?.is_none()) {
            return Ok(true);
        }
        // Not for the next one too, which may be the same worker: each taking has a token of its own.
        let taking = || self.store.snapshot(&self.lock_key()).map(|lock| lock.bytes().to_vec());
        let first_taking = taking();
        let is_over = || holder() != first || taking() != first_taking;
        wait::for_result(patience, || Ok(is_over())).map(|()| is_over())
    }

    pub fn is_in_outage(self) -> bool {
        self.since_failure().is_some()
    }

    /// In an outage, the microseconds since the last failure.
    pub fn since_failure(self) -> Option<u64> {
        self.store.find(&self.outage_key()).map(|failed_at| clock::steady_us().abs_diff(failed_at.word()))
    }

    /// True if an outage begins with this.
    pub fn note_failure(self) -> bool {
        let is_news = !self.is_in_outage();
        let now = stored::int(clock::steady_us().cast_signed());
        let _ = self.store.set(&self.outage_key(), now, Deadline::after_seconds(OUTAGE_MEMORY));
        is_news
    }

    pub fn note_success(self) {
        if self.is_in_outage() && self.store.remove(&self.outage_key()) == Ok(true) {
            runtime::log(&format!("the origin of \"{}\" answers again", self.namespace.escape_ascii()));
        }
    }
}
