//! The table as its users see it.

mod attach;
mod epoch;
mod huge_pages;
mod images;
mod member;
mod named_lock;
mod parking;
mod stats;
mod write;

use std::ops::Range;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

pub use epoch::EpochStats;
pub use member::Member;
pub use parking::Parked;
pub use stats::{SpaceStats, Stats};
pub use write::Change;

use crate::error::{OpenError, WriteError};
use crate::heap::Heap;
use crate::index::{Disturbed, Found, Index, Key, Listed, Rebase, Snapshot, Tables, Value, Version};
use crate::limits::{MAX_SEGMENT_BYTES, MIN_SEGMENT_BYTES};
use crate::members::{Members, Retired};
use crate::random;
use crate::room::{IsFlushed, Room};
use crate::segment::{Carver, IDENTITY_BYTES, Line, Mapping};
use crate::space::Space;
use crate::units::Bytes;

/// Goes up with any change to what lies in the segment.
const LAYOUT_VERSION: u32 = 5;

#[repr(C)]
struct Header {
    /// Text that says who can use the segment, if it is a file.
    identity: [AtomicU8; IDENTITY_BYTES],
    /// Each `Limit` plus one, or zero if it was never set.
    limits: [AtomicU64; 2],
    /// In Unix seconds.
    creation_time: AtomicU64,
    huge_pages: huge_pages::HugePages,
    epoch: epoch::Epoch,
    failed_writes: Line<AtomicU64>,
}

/// A bound on `Space::COUNTED`. Zero is no bound.
#[derive(Clone, Copy)]
pub enum Limit {
    Entries,
    /// Only kept here: the caller weighs values.
    ValueWeight,
}

/// Hears of each write that the store refuses, on the writer's thread and with no lock held.
pub type OnRefusal = fn(&Store, &Key, WriteError);

/// One process's access to the table. The layers' `'static` references point into `mapping`, and never leave the crate.
pub struct Store {
    index: Index,
    room: Room,
    header: &'static Header,
    /// This process's own values, which hold until someone calls `set_limit`.
    default_limits: [u64; 2],
    on_refusal: OnRefusal,
    mapping: Mapping,
}

impl Store {
    /// Makes an empty table, shared with the processes forked from this one.
    pub fn anonymous(bytes: usize, rebase: Rebase) -> Result<Self, OpenError> {
        Ok(Self::format(Mapping::anonymous(checked_size(bytes)?)?, rebase, random::number()?))
    }

    /// Zero is the initial state of all but the mutexes and the heap, so that pages are touched only when used.
    fn over(mapping: Mapping, rebase: Rebase) -> Self {
        crate::prepare_for_forks();
        // SAFETY: the store keeps the mapping for as long as the layers, and the header is atomics.
        let (mut carver, header) = unsafe {
            let mut carver = Carver::new(mapping.memory());
            let header = carver.one();
            (carver, header)
        };
        let members = Members::carve(&mut carver);
        let retired = Retired::carve(&mut carver, members);
        let tables = Tables::carve(&mut carver);
        let room = Room::carve(&mut carver, tables.bucket_count());
        let index = Index::new(carver.memory(), tables, Heap::carve(carver), retired, rebase);
        Self { index, room, header, default_limits: [0; 2], on_refusal: |_, _, _| {}, mapping }
    }

    /// Turns zeroed memory that no other process uses yet into an empty table.
    fn format(mapping: Mapping, rebase: Rebase, seed: u64) -> Self {
        let mut store = Self::over(mapping, rebase);
        store.index.format(seed, store.mapping.view_address());
        store.index.heap().format();
        store.members().format();
        store.room.format();
        store.header.creation_time.store(crate::clock::now_ms() / 1000, Relaxed);
        store
    }

    /// Bytes of the whole segment.
    #[inline]
    #[must_use]
    pub fn size(&self) -> usize {
        self.index.segment_size().0
    }

    /// The read-only mapping that lent values lie in. None if this process cannot have it where images assume it.
    #[must_use]
    pub fn view(&self) -> Option<Range<usize>> {
        self.mapping.view().filter(|view| view.start == self.index.view_address())
    }

    #[inline(always)]
    #[must_use]
    pub fn key<'a>(&self, space: Space, name: &'a [u8]) -> Key<'a> {
        self.key_in(space, &[], name)
    }

    #[inline(always)]
    #[must_use]
    pub fn key_in<'a>(&self, space: Space, namespace: &'a [u8], name: &'a [u8]) -> Key<'a> {
        self.index.key(space, namespace, name)
    }

    #[inline(always)]
    #[must_use]
    pub fn find(&self, key: &Key) -> Option<Found<'_>> {
        self.index.find(key)
    }

    /// One attempt of `find`, for a caller that keeps its retries off its fast path.
    #[inline(always)]
    pub fn try_find(&self, key: &Key) -> Result<Option<Found<'_>>, Disturbed> {
        self.index.try_find(key)
    }

    /// Asks for the memory that a read of the key needs first. A batch does this for all its keys, then `prefetch_entry`.
    #[inline(always)]
    pub fn prefetch(&self, key: &Key) {
        self.index.prefetch_bucket(key.hash());
        if key.space().is_cache() {
            self.room.eviction.prefetch(key.hash());
        }
    }

    /// Asks for the memory that a write of the key needs first, so that it arrives while the value is being encoded.
    #[inline]
    pub fn prefetch_to_write(&self, key: &Key) {
        self.index.prefetch_to_lock(self.index.bucket_of(key.hash()));
        self.prefetch(key);
    }

    #[inline(always)]
    pub fn prefetch_entry(&self, key: &Key) {
        self.index.prefetch_entry(self.index.first_in(self.index.bucket_of(key.hash())), crate::prefetch::to_read);
    }

    #[must_use]
    pub fn snapshot(&self, key: &Key) -> Option<Snapshot> {
        self.index.snapshot(key)
    }

    /// The entry as a listing would have it.
    #[must_use]
    pub fn describe<'k>(&self, key: &Key<'k>) -> Option<Listed<'k>> {
        self.index.describe(key)
    }

    /// Whether a live entry has these very bytes.
    #[must_use]
    pub fn has_version(&self, version: Version) -> bool {
        self.index.has_version(version)
    }

    /// Visits each entry of `space` that lives throughout the call, once, in no order. Takes no lock.
    pub fn list(&self, space: Space, mut visit: impl FnMut(Listed)) {
        self.scan(space, 0, |entry| {
            visit(entry);
            true
        });
    }

    /// As `list`, in parts: stops soon after `visit` returns false, and gives the `cursor` to go on with. The first is 0.
    pub fn scan(&self, space: Space, cursor: usize, visit: impl FnMut(Listed) -> bool) -> Option<usize> {
        self.index.scan(space, cursor, visit)
    }

    #[inline]
    #[must_use]
    pub fn limit(&self, limit: Limit) -> u64 {
        self.header.limits[limit as usize].load(Relaxed).checked_sub(1).unwrap_or(self.default_limits[limit as usize])
    }

    /// Sets a limit for every process.
    pub fn set_limit(&self, limit: Limit, value: u64) {
        self.header.limits[limit as usize].store(value.saturating_add(1), Relaxed);
    }

    /// Sets a limit for this process and its children, until someone calls `set_limit`.
    pub fn set_default_limit(&mut self, limit: Limit, value: u64) {
        self.default_limits[limit as usize] = value;
    }

    /// Every process of a table has to set the same.
    pub fn set_flush_test(&mut self, is_flushed: IsFlushed) {
        self.room.is_flushed = is_flushed;
    }

    pub fn set_refusal_listener(&mut self, on_refusal: OnRefusal) {
        self.on_refusal = on_refusal;
    }

    /// Gives back all space that no live entry needs, unless a writer is stopped while it makes room. For exact figures.
    pub fn tidy(&self) {
        /// So many groups are swept before the writers that need room get a turn.
        const SLICE: usize = 256;
        for _ in 0..self.index.deadlines().groups().div_ceil(SLICE) {
            let Some(janitor) = self.room.lock_briefly(&self.index) else { return };
            if !(0..SLICE).all(|_| janitor.expire_thoroughly()) {
                break;
            }
        }
        if let Some(janitor) = self.room.lock_briefly(&self.index) {
            self.remove_void_locks();
            let _ = janitor.tidy();
        }
    }

    /// Lists the broken invariants, with `check_value` judging each value. Writers wait meanwhile; readers do not.
    pub fn verify(&self, check_value: impl Fn(Space, Value) -> Result<(), String>) -> Result<Vec<String>, WriteError> {
        self.room.lock(&self.index).and_then(|_janitor| self.index.verify(&check_value))
    }

    /// After `WriteError::Stalled`: the thread that is in the way.
    #[must_use]
    pub fn stalled_thread(&self) -> Option<u32> {
        self.index.stalled_thread().or_else(|| self.room.stalled_thread())
    }

    /// In Unix seconds.
    #[must_use]
    pub fn creation_time(&self) -> u64 {
        self.header.creation_time.load(Relaxed)
    }

    #[inline]
    fn members(&self) -> &Members {
        self.index.retired().members()
    }
}

fn checked_size(bytes: usize) -> Result<Bytes, OpenError> {
    if !(MIN_SEGMENT_BYTES..=MAX_SEGMENT_BYTES).contains(&bytes) {
        return Err(OpenError::Size(bytes));
    }
    Ok(Bytes(bytes))
}
