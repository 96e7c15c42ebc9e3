//! A machine's copies of one namespace. Nothing here talks to Redis.

use std::time::Duration;

use zm_store::{Body, Deadline, Key, Store, Value, WriteError};

use super::names;
use super::progress::Progress;
use super::protocol::Record;
use crate::leader::Lead;
use crate::request;
use crate::space;
use crate::value::stored;
use crate::wait;
use crate::zend::{PhpResult, Zval};

/// The record of a namespace that nobody has used for so many seconds goes, and its next use starts afresh.
const PROGRESS_LIFETIME: f64 = 3600.0;
/// How many seconds a key is remembered to be absent. Those that a crawler asks for should not stay.
const ABSENCE_LIFETIME: f64 = 60.0;
/// How long to wait for the lock. A reader can do without; a writer needs it to stop fetches that are under way.
const READER_PATIENCE: Duration = Duration::from_millis(50);
const WRITER_PATIENCE: Duration = Duration::from_secs(1);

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

#[derive(Clone, Copy)]
pub struct Copies<'a> {
    pub store: &'static Store,
    /// As `names::local` gives it.
    pub namespace: &'a [u8],
}

/// The namespaces in the table of one generation.
struct Generation {
    values: Vec<u8>,
    absences: Vec<u8>,
}

/// The namespace in the table that holds the live copies of the one that an operator knows by this name.
pub fn current_namespace(store: &'static Store, shown: &[u8]) -> Vec<u8> {
    let copies = Copies { store, namespace: names::owner_of(shown) };
    names::with_generation(shown, copies.progress().generation)
}

impl<'a> Copies<'a> {
    pub fn progress(self) -> Progress {
        self.stamped_progress().map_or(Progress::UNKNOWN, |(progress, _)| progress)
    }

    /// With the stamp of this version of the record.
    pub fn stamped_progress(self) -> Option<(Progress, u64)> {
        let record = self.store.snapshot(&self.progress_key())?;
        Some((Progress::parse(record.bytes())?, record.word()))
    }

    pub fn progress_key(self) -> Key<'a> {
        self.store.key_in(space::META, self.namespace, b"origin progress")
    }

    /// Drops what a trip has found changed. Gives a permit for each of its keys whose value may be kept.
    pub fn catch_up(self, trip: &Trip) -> PhpResult<Vec<Option<Permit>>> {
        let lock = self.lock(if trip.is_write { WRITER_PATIENCE } else { READER_PATIENCE })?;
        let mut progress = self.progress();
        let was_dropped: Vec<_> =
            trip.names.iter().map(|name| progress.may_be_dropped_after(self.hash(name), trip.base.tick)).collect();
        progress.next_tick();
        if trip.is_write && self.drop_each(&mut progress, trip.names.iter().copied()).is_err() {
            progress.begin_generation();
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
            let may_keep = !was_dropped && (is_at_end || is_unchanged(name));
            may_keep.then_some(Permit(progress.tick))
        };
        Ok(trip.names.iter().zip(was_dropped).map(permit).collect())
    }

    /// Keeps a value, or that there is none.
    pub fn keep(self, name: &[u8], copy: Option<(Value, Deadline)>, permit: Permit) -> PhpResult<()> {
        let Some(_lock) = self.lock(READER_PATIENCE)? else { return Ok(()) };
        let progress = self.progress();
        if progress.position.is_empty() || progress.may_be_dropped_after(self.hash(name), permit.0) {
            return Ok(());
        }
        let generation = self.generation(&progress);
        let namespace = if copy.is_some() { &generation.values } else { &generation.absences };
        let (value, deadline) = copy.unwrap_or_else(|| (stored::int(0), Deadline::after_seconds(ABSENCE_LIFETIME)));
        let _ = self.store.set(&self.key(namespace, name), value, deadline);
        Ok(())
    }

    /// The key's copy, which may have been replaced since the log was last read.
    pub fn unconfirmed(self, name: &[u8]) -> PhpResult<Option<Zval>> {
        request::reader().fetch(self.store, &self.key(&self.generation(&self.progress()).values, name))
    }

    /// For after a `clear()`.
    pub fn forget_all(self) -> PhpResult<()> {
        let Some(_lock) = self.lock(WRITER_PATIENCE)? else {
            // The worker that has the lock is stopped, and may yet save the old generation. So that has to be empty.
            let is_ours = |stored: &[u8]| names::owner_of(names::without_generation(stored)) == self.namespace;
            let _ = self.store.remove_all(space::ORIGIN, |entry, _| is_ours(entry.namespace));
            return Ok(());
        };
        let mut progress = self.progress();
        progress.next_tick();
        progress.begin_generation();
        self.save(&progress);
        Ok(())
    }

    /// True if the machine is now at the end of the log as the trip saw it. It never goes back in time.
    fn follow(self, progress: &mut Progress, trip: &Trip) -> Result<bool, WriteError> {
        let Some(last) = trip.records.last() else { return Ok(false) };
        if let Some(reached) = trip.records.iter().position(|record| record.position == progress.position) {
            self.drop_each(progress, trip.records[reached + 1..].iter().map(|record| record.name.as_slice()))?;
        } else {
            let was_overtaken = progress.position != trip.base.position || progress.emptied_at > trip.base.tick;
            // A machine that only writes has no need of the log.
            if was_overtaken || (trip.is_write && progress.position.is_empty()) {
                return Ok(false);
            }
            progress.begin_generation();
        }
        progress.advance(&last.position, trip.sent_us);
        Ok(true)
    }

    fn drop_each<'n>(self, progress: &mut Progress, names: impl Iterator<Item = &'n [u8]>) -> Result<(), WriteError> {
        let generation = self.generation(progress);
        for name in names {
            progress.mark_dropped(self.hash(name));
            self.store.remove(&self.key(&generation.values, name))?;
            self.store.remove(&self.key(&generation.absences, name))?;
        }
        Ok(())
    }

    /// If there is no room for it, the old record goes too, since it lacks the new marks.
    fn save(self, progress: &Progress) -> bool {
        let key = self.progress_key();
        let bytes = progress.to_bytes();
        let record = Value { tag: 0, body: Body::Bytes(&bytes) };
        let saved = self.store.set(&key, record, Deadline::after_seconds(PROGRESS_LIFETIME));
        if saved.is_err() {
            let _ = self.store.remove(&key);
        }
        saved.is_ok()
    }

    /// No PHP code may run while it is held.
    fn lock(self, patience: Duration) -> PhpResult<Option<Lead<'a>>> {
        let key = self.store.key_in(space::META, self.namespace, b"origin lock");
        let mut lock = None;
        wait::for_result(patience, || {
            lock = Lead::take(self.store, key, Deadline::NEVER).transpose();
            Ok(lock.is_some())
        })?;
        Ok(lock.and_then(Result::ok))
    }

    fn generation(self, progress: &Progress) -> Generation {
        let values = names::with_generation(self.namespace, progress.generation);
        Generation { absences: names::absences_of(&values), values }
    }

    /// The same in every generation.
    fn hash(self, name: &[u8]) -> u32 {
        self.key(self.namespace, name).hash()
    }

    fn key<'k>(self, namespace: &'k [u8], name: &'k [u8]) -> Key<'k> {
        self.store.key_in(space::ORIGIN, namespace, name)
    }
}
