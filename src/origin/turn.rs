//! Which of a machine's workers goes to Redis, when one is enough: to confirm the copies, or to try again in an outage.

use std::time::Duration;

use zm_store::{Deadline, Key, Space, Store, clock};

use crate::leader::{self, Lead};
use crate::request;
use crate::value::stored;
use crate::wait;
use crate::zend::{PhpResult, runtime};

/// A worker that is stopped, or a Fiber that is never resumed, keeps the turn for no more seconds than this.
const LEASE: f64 = 10.0;
/// An outage that nobody has run into for so many seconds is forgotten.
const OUTAGE_MEMORY: f64 = 60.0;

/// Leave to go to Redis. Where no lock can be had, everybody has it.
#[derive(Default)]
pub struct Turn<'a> {
    _lock: Option<Lead<'a>>,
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
        match Lead::take(self.store, self.lock_key(), Deadline::after_seconds(LEASE)) {
            Ok(None) => None,
            taken => Some(Turn { _lock: taken.ok().flatten() }),
        }
    }

    /// Waits for the worker that has the turn, unless that could be waiting for itself. False if it took too long.
    pub fn wait(self, patience: Duration) -> PhpResult<bool> {
        let key = self.lock_key();
        let Some(first) = leader::current(self.store, &key) else { return Ok(true) };
        if self.store.owner_of(&key) == request::lock_owner() && wait::coroutine()?.is_none() {
            return Ok(true);
        }
        leader::wait_for(&first, patience, || Ok(leader::current(self.store, &key)))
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
