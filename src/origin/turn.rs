//! Which of a machine's workers goes to Redis, when one is enough: to confirm the copies, or to try again in an outage.

use std::time::Duration;

use zm_store::{Body, Deadline, Key, Space, Store, Value, clock};

use crate::leader::{self, Lead};
use crate::request;
use crate::wait;
use crate::zend::{PhpResult, runtime};

/// A worker that is stopped, or a Fiber that is never resumed, keeps the turn for no more seconds than this.
const LEASE: f64 = 10.0;
/// An outage that nobody has run into for so many seconds is forgotten.
const OUTAGE_MEMORY: f64 = 60.0;
const MAX_REASON_BYTES: usize = 500;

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
        self.store.key_in(Space::Meta, self.namespace, b"origin failure")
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
        self.store.find(&self.outage_key()).is_some()
    }

    /// In an outage, the microseconds since the last failure.
    pub fn since_failure(self) -> Option<u64> {
        self.last_failure().map(|(failed_at, _)| clock::steady_us().abs_diff(failed_at))
    }

    pub fn cause_of_outage(self) -> String {
        self.last_failure().map_or_else(|| "Redis has just failed".into(), |(_, reason)| reason)
    }

    fn last_failure(self) -> Option<(u64, String)> {
        let record = self.store.snapshot(&self.outage_key())?;
        let (failed_at, reason) = record.bytes().split_first_chunk()?;
        Some((u64::from_ne_bytes(*failed_at), String::from_utf8_lossy(reason).into_owned()))
    }

    /// True if an outage begins with this.
    pub fn note_failure(self, reason: &str) -> bool {
        let is_news = !self.is_in_outage();
        let reason = &reason.as_bytes()[..reason.len().min(MAX_REASON_BYTES)];
        let bytes = [&clock::steady_us().to_ne_bytes(), reason].concat();
        let record = Value { tag: 0, body: Body::Bytes(&bytes) };
        let _ = self.store.set(&self.outage_key(), record, Deadline::after_seconds(OUTAGE_MEMORY));
        is_news
    }

    pub fn note_success(self) {
        if self.is_in_outage() && self.store.remove(&self.outage_key()) == Ok(true) {
            runtime::log(&format!("the origin of \"{}\" answers again", self.namespace.escape_ascii()));
        }
    }
}
