//! A machine's copies of one namespace, and how far it has followed the log. Nothing here talks to Redis.

use std::time::Duration;

use zm_store::{Body, Deadline, Key, Space, Store, Value, WriteError, clock};

use super::protocol::Record;
use super::turn::Held;
use crate::classes::wait;
use crate::value::stored;
use crate::zend::PhpResult;

/// Keys share this many marks, by hash. Sharing one only costs a copy now and then.
const MARKS: usize = 128;
const WORDS: usize = 3 + MARKS;
/// The record of a namespace that nobody has used for so many seconds goes, and its next use starts afresh.
const PROGRESS_LIFETIME: f64 = 3600.0;
/// How many seconds a key is remembered to be absent. Those that a crawler asks for should not stay.
const ABSENCE_LIFETIME: f64 = 60.0;
/// How long to wait for the lock. A reader can do without; a writer needs it to stop fetches that are under way.
const READER_PATIENCE: Duration = Duration::from_millis(50);
const WRITER_PATIENCE: Duration = Duration::from_secs(1);

/// What the machine's workers share. Each change to it has a tick of its own, and ticks only rise.
pub struct Progress {
    tick: u64,
    /// When all copies were last dropped.
    emptied_at: u64,
    /// By the steady clock: the copies lack no change that Redis made before this.
    confirmed_us: u64,
    /// When a key with this mark was last dropped.
    marks: [u64; MARKS],
    /// Empty while the machine is not following the log. It then takes no copies.
    pub position: Vec<u8>,
}

/// One trip to Redis.
pub struct Trip<'a> {
    /// As it was before the trip.
    pub base: &'a Progress,
    pub sent_us: u64,
    pub records: &'a [Record],
    pub names: &'a [&'a [u8]],
    pub is_write: bool,
}

/// Leave to keep what a trip has fetched for one key, unless the key is dropped after this tick.
#[derive(Clone, Copy)]
pub struct Permit(u64);

pub struct Copies<'a> {
    store: &'static Store,
    namespace: &'a [u8],
    /// Where keys are noted that Redis does not have. No other namespace begins like it.
    absences: Vec<u8>,
}

impl Progress {
    pub const UNKNOWN: Self = Self { tick: 0, emptied_at: 0, confirmed_us: 0, marks: [0; MARKS], position: Vec::new() };

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (words, position) = bytes.split_at_checked(WORDS * 8)?;
        let mut aligned = [0; WORDS];
        bytemuck::cast_slice_mut::<u64, u8>(&mut aligned).copy_from_slice(words);
        let [tick, emptied_at, confirmed_us, marks @ ..] = aligned;
        Some(Self { tick, emptied_at, confirmed_us, marks, position: position.to_vec() })
    }

    fn to_bytes(&self) -> Vec<u8> {
        let head = [self.tick, self.emptied_at, self.confirmed_us];
        [bytemuck::cast_slice(&head), bytemuck::cast_slice(&self.marks), self.position.as_slice()].concat()
    }

    /// None if never. A time in the future is from before the machine was started again.
    pub fn confirmed_us(&self) -> Option<u64> {
        Some(self.confirmed_us).filter(|&confirmed| confirmed != 0 && confirmed <= clock::steady_us())
    }

    /// By the wall clock at least, so that ticks still rise after the record has expired.
    fn next_tick(&mut self) {
        self.tick = (self.tick + 1).max(clock::now_ms() * 1000);
    }
}

impl<'a> Copies<'a> {
    pub fn new(store: &'static Store, namespace: &'a [u8]) -> Self {
        Self { store, namespace, absences: [b"absent ", namespace].concat() }
    }

    pub fn progress(&self) -> Progress {
        let record = self.store.snapshot(&self.progress_key());
        record.and_then(|record| Progress::parse(record.bytes())).unwrap_or(Progress::UNKNOWN)
    }

    pub fn is_known_absent(&self, name: &[u8]) -> bool {
        self.store.find(&self.absence_key(name)).is_some()
    }

    /// Drops what a trip has found changed. Gives a permit for each of its keys whose value may be kept.
    pub fn catch_up(&self, trip: &Trip) -> PhpResult<Vec<Option<Permit>>> {
        let lock = self.lock(if trip.is_write { WRITER_PATIENCE } else { READER_PATIENCE })?;
        let mut progress = self.progress();
        let was_dropped: Vec<_> =
            trip.names.iter().map(|name| progress.marks[self.mark(name)] > trip.base.tick).collect();
        progress.next_tick();
        if trip.is_write {
            let _ = trip.names.iter().try_for_each(|name| self.drop_one(&mut progress, name));
        }
        if lock.is_none() {
            return Ok(Vec::new());
        }
        let is_at_end = self.follow(&mut progress, trip) == Ok(true);
        if !self.save(&progress) || trip.is_write {
            return Ok(Vec::new());
        }
        // If another worker has gone further, a value still holds if neither has seen it change since the base.
        let since_base = trip.records.split_first().filter(|(first, _)| first.position == trip.base.position);
        let is_unchanged =
            |name: &[u8]| since_base.is_some_and(|(_, later)| later.iter().all(|record| record.name != name));
        let permit = |(name, was_dropped): (&&[u8], bool)| {
            (!was_dropped && (is_at_end || is_unchanged(name))).then_some(Permit(progress.tick))
        };
        Ok(trip.names.iter().zip(was_dropped).map(permit).collect())
    }

    /// Keeps a value, or that there is none.
    pub fn keep(&self, name: &[u8], copy: Option<(Value, Deadline)>, permit: Permit) -> PhpResult<()> {
        let Some(_lock) = self.lock(READER_PATIENCE)? else { return Ok(()) };
        let progress = self.progress();
        if !progress.position.is_empty() && progress.marks[self.mark(name)] <= permit.0 {
            let _ = match copy {
                Some((value, deadline)) => self.store.set(&self.key(name), value, deadline),
                None => {
                    self.store.set(&self.absence_key(name), stored::int(0), Deadline::after_seconds(ABSENCE_LIFETIME))
                }
            };
        }
        Ok(())
    }

    /// For after a `clear()`.
    pub fn forget_all(&self) -> PhpResult<()> {
        let lock = self.lock(WRITER_PATIENCE)?;
        let mut progress = self.progress();
        progress.next_tick();
        let _ = self.drop_all(&mut progress);
        if lock.is_some() {
            self.save(&progress);
        }
        Ok(())
    }

    /// True if the machine is now at the end of the log as the trip saw it. It never goes back in time.
    fn follow(&self, progress: &mut Progress, trip: &Trip) -> Result<bool, WriteError> {
        let Some(last) = trip.records.last() else { return Ok(false) };
        if let Some(reached) = trip.records.iter().position(|record| record.position == progress.position) {
            trip.records[reached + 1..].iter().try_for_each(|record| self.drop_one(progress, &record.name))?;
        } else {
            let was_overtaken = progress.position != trip.base.position || progress.emptied_at > trip.base.tick;
            // A machine that only writes has no need of the log.
            if was_overtaken || (trip.is_write && progress.position.is_empty()) {
                return Ok(false);
            }
            self.drop_all(progress)?;
        }
        progress.position.clone_from(&last.position);
        progress.confirmed_us = progress.confirmed_us().unwrap_or(0).max(trip.sent_us);
        Ok(true)
    }

    fn drop_one(&self, progress: &mut Progress, name: &[u8]) -> Result<(), WriteError> {
        progress.marks[self.mark(name)] = progress.tick;
        self.store.remove(&self.key(name)).and_then(|_| self.store.remove(&self.absence_key(name))).map(drop)
    }

    fn drop_all(&self, progress: &mut Progress) -> Result<(), WriteError> {
        (progress.emptied_at, progress.marks) = (progress.tick, [progress.tick; MARKS]);
        progress.position.clear();
        let is_ours = |namespace: &[u8]| namespace == self.namespace || namespace == self.absences;
        self.store.remove_all(Space::Origin, |entry, _| is_ours(entry.namespace)).map(drop)
    }

    /// If there is no room for it, the old record goes too, since it lacks the new marks.
    fn save(&self, progress: &Progress) -> bool {
        let (key, bytes) = (self.progress_key(), progress.to_bytes());
        let record = Value { tag: 0, body: Body::Bytes(&bytes) };
        let saved = self.store.set(&key, record, Deadline::after_seconds(PROGRESS_LIFETIME));
        if saved.is_err() {
            let _ = self.store.remove(&key);
        }
        saved.is_ok()
    }

    /// No PHP code may run while it is held.
    fn lock(&self, patience: Duration) -> PhpResult<Option<Held<'a>>> {
        let (key, mut lock) = (self.store.key_in(Space::Meta, self.namespace, b"origin lock"), None);
        wait::for_result(patience, || {
            lock = Held::take(self.store, key, Deadline::NEVER).transpose();
            Ok(lock.is_some())
        })?;
        Ok(lock.and_then(Result::ok))
    }

    fn mark(&self, name: &[u8]) -> usize {
        self.key(name).hash() as usize % MARKS
    }

    fn key<'k>(&'k self, name: &'k [u8]) -> Key<'k> {
        self.store.key_in(Space::Origin, self.namespace, name)
    }

    fn absence_key<'k>(&'k self, name: &'k [u8]) -> Key<'k> {
        self.store.key_in(Space::Origin, &self.absences, name)
    }

    fn progress_key(&self) -> Key<'a> {
        self.store.key_in(Space::Meta, self.namespace, b"origin progress")
    }
}
