//! Which of a machine's workers goes to Redis, when one is enough: to confirm the copies, or to try again in an outage.

use std::time::Duration;

use zm_store::{Body, Deadline, Key, Store, Value, clock};

use crate::leader::{self, Lead};
use crate::request;
use crate::space;
use crate::wait;
use crate::zend::{PhpResult, runtime};

/// A worker that is stopped, or a Fiber that is never resumed, keeps the turn for no more seconds than this.
const LEASE: f64 = 10.0;
/// An outage that nobody has run into for so many seconds is forgotten.
const OUTAGE_MEMORY: f64 = 60.0;
const MAX_REASON_BYTES: usize = 500;

pub struct Failure {
    pub age_us: u64,
    /// How many in a row, up to this one, were timeouts.
    pub timeouts: u8,
    pub reason: String,
}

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
        self.store.key_in(space::META, self.namespace, b"origin turn")
    }

    fn outage_key(self) -> Key<'a> {
        self.store.key_in(space::META, self.namespace, b"origin failure")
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

    /// None unless there is an outage.
    pub fn last_failure(self) -> Option<Failure> {
        let record = self.store.snapshot(&self.outage_key())?;
        let (failed_at, [timeouts, reason @ ..]) = record.bytes().split_first_chunk()? else { return None };
        Some(Failure {
            age_us: clock::steady_us().abs_diff(u64::from_ne_bytes(*failed_at)),
            timeouts: *timeouts,
            reason: String::from_utf8_lossy(reason).into_owned(),
        })
    }

    /// True if an outage begins with this.
    pub fn note_failure(self, reason: &str, was_timeout: bool) -> bool {
        let earlier = self.last_failure();
        let timeouts = if was_timeout { earlier.as_ref().map_or(0, |last| last.timeouts).saturating_add(1) } else { 0 };
        let reason = &reason.as_bytes()[..reason.len().min(MAX_REASON_BYTES)];
        let bytes = [&clock::steady_us().to_ne_bytes()[..], &[timeouts], reason].concat();
        let record = Value { tag: 0, body: Body::Bytes(&bytes) };
        let _ = self.store.set(&self.outage_key(), record, Deadline::after_seconds(OUTAGE_MEMORY));
        earlier.is_none()
    }

    pub fn note_success(self) {
        if self.is_in_outage() && self.store.remove(&self.outage_key()) == Ok(true) {
            runtime::log(&format!("the origin of \"{}\" answers again", self.namespace.escape_ascii()));
        }
    }
}
