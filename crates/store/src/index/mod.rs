//! The hash table: buckets of chained entries, read without a lock and changed under the lock of their *stripe*.

mod deadlines;
mod emptying;
mod entry;
mod image_hints;
mod images;
mod key;
mod moving;
mod rank;
mod read;
mod stripe;
mod usage;
mod value;
mod verify;

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

pub use deadlines::{Deadlines, GROUP_BUCKETS};
pub use entry::{Entry, size_for};
use image_hints::ImageHints;
pub use images::Version;
pub use key::{Key, Secrets};
pub use rank::Rank;
pub use read::{Disturbed, Found};
pub use stripe::{Current, Place, Stripe};
use usage::Tally;
pub use usage::Usage;
pub use value::{Body, Form, Listed, Note, Rebase, Shape, Snapshot, Value};

use crate::heap::Heap;
use crate::members::Retired;
use crate::mutex::RobustMutex;
use crate::prefetch;
use crate::protocol::{Bucket, Emptying, Swept};
use crate::segment::{Carver, Line, Memory};
use crate::space::Space;
use crate::units::{Bytes, Handle, Position, Units};

const BYTES_PER_BUCKET: usize = 128;
const MIN_BUCKETS_PER_STRIPE: usize = 512;
/// `verify` locks them all, and the kernel frees no more than 2,048 robust mutexes of a dead thread.
const MAX_STRIPES: usize = 1024;

#[repr(C)]
struct State {
    seed: AtomicU64,
    /// Where images assume that the view lies.
    view_address: AtomicU64,
    /// The sum of every stripe's `quota`. Guarded by the heap's lock.
    quota: Line<AtomicU32>,
    /// In units.
    image_size: Line<AtomicU32>,
}

#[repr(C, align(64))]
struct StripeState {
    mutex: RobustMutex,
    /// The block in which the next entry is built. Keeping the replaced entry's block here lets most overwrites leave
    /// the heap alone.
    spare: Handle,
    /// An entry, from just before it is unlinked until it is disposed of.
    outgoing: Handle,
    stamps: AtomicU64,
    /// The counted entries that the total counts for this stripe.
    quota: AtomicU32,
    tally: Tally,
    swept: Swept,
}

/// The index's parts of the segment, which come before the heap.
pub struct Tables {
    state: &'static State,
    emptying: &'static Emptying,
    stripes: &'static [StripeState],
    /// A stripe covers `1 << stripe_shift` neighbouring buckets.
    stripe_shift: u32,
    deadlines: Deadlines,
    image_hints: ImageHints,
    buckets: &'static [Bucket],
}

pub struct Index {
    secrets: Secrets,
    memory: Memory,
    tables: Tables,
    heap: Heap,
    retired: Retired,
    rebase: Rebase,
    view_address: usize,
}

impl Tables {
    pub fn carve(carver: &mut Carver) -> Self {
        let wanted = carver.memory().len().0 / BYTES_PER_BUCKET;
        let per_stripe = wanted.div_ceil(MAX_STRIPES).next_power_of_two().max(MIN_BUCKETS_PER_STRIPE);
        let stripes = wanted / per_stripe;
        // SAFETY: these types hold only atomics and mutexes.
        unsafe {
            Self {
                state: carver.one(),
                emptying: carver.one(),
                stripes: carver.many(stripes),
                stripe_shift: per_stripe.trailing_zeros(),
                deadlines: Deadlines::carve(carver, stripes * per_stripe),
                image_hints: ImageHints::carve(carver, stripes * per_stripe),
                buckets: carver.many(stripes * per_stripe),
            }
        }
    }

    pub fn bucket_count(&self) -> usize {
        self.buckets.len()
    }
}

impl Index {
    pub fn new(memory: Memory, tables: Tables, heap: Heap, retired: Retired, rebase: Rebase) -> Self {
        let seed = tables.state.seed.load(Relaxed);
        let view_address = tables.state.view_address.load(Relaxed) as usize;
        Self { secrets: Secrets::new(seed), memory, tables, heap, retired, rebase, view_address }
    }

    /// For zeroed memory that no other process uses yet.
    pub fn format(&mut self, seed: u64, view_address: usize) {
        self.tables.state.seed.store(seed, Relaxed);
        self.tables.state.view_address.store(view_address as u64, Relaxed);
        self.secrets = Secrets::new(seed);
        self.view_address = view_address;
        for stripe in self.tables.stripes {
            stripe.mutex.init();
        }
    }

    #[inline]
    pub fn heap(&self) -> &Heap {
        &self.heap
    }

    #[inline]
    pub fn retired(&self) -> &Retired {
        &self.retired
    }

    #[inline]
    pub fn deadlines(&self) -> &Deadlines {
        &self.tables.deadlines
    }

    #[inline]
    pub fn segment_size(&self) -> Bytes {
        self.memory.len()
    }

    pub fn seed(&self) -> u64 {
        self.tables.state.seed.load(Relaxed)
    }

    /// The thread that a writer has given up waiting for, if it still has its lock.
    pub fn stalled_thread(&self) -> Option<u32> {
        self.heap
            .stalled_thread()
            .or_else(|| self.tables.stripes.iter().find_map(|stripe| stripe.mutex.stalled_holder()))
    }

    pub fn rebase(&self) -> Rebase {
        self.rebase
    }

    pub fn view_address(&self) -> usize {
        self.view_address
    }

    /// Where a place in the segment shows in the view.
    #[inline]
    pub fn address_in_view(&self, place: *const u8) -> usize {
        self.view_address + self.memory.offset_of(place).0
    }

    #[inline(always)]
    pub fn key<'a>(&self, space: Space, namespace: &'a [u8], name: &'a [u8]) -> Key<'a> {
        self.secrets.key(space, namespace, name)
    }

    pub fn bucket_count(&self) -> usize {
        self.tables.buckets.len()
    }

    pub fn stripe_count(&self) -> usize {
        self.tables.stripes.len()
    }

    #[inline]
    pub fn bucket_of(&self, hash: u32) -> usize {
        (hash as usize * self.tables.buckets.len()) >> 32
    }

    #[inline]
    pub fn stripe_of(&self, bucket: usize) -> usize {
        bucket >> self.tables.stripe_shift
    }

    pub fn buckets_of(&self, stripe: usize) -> Range<usize> {
        stripe << self.tables.stripe_shift..(stripe + 1) << self.tables.stripe_shift
    }

    #[inline]
    pub fn first_in(&self, bucket: usize) -> Option<Position> {
        Position::from_word(self.tables.buckets[bucket].begin_read().first())
    }

    /// Counts rise before an entry is linked and fall after it is unlinked, so this misses no entry that is linked.
    pub fn stripe_has(&self, stripe: usize, space: Space) -> bool {
        self.tables.stripes[stripe].tally.of_space(space).entries != 0
    }

    /// The stripe's entries of `rank` and below. Where some are void, all other cache counts as plain.
    pub fn usage_in(&self, stripe: usize, rank: Rank) -> Usage {
        let tally = &self.tables.stripes[stripe].tally;
        if rank == Rank::Image {
            return tally.of_space(Space::IMAGE);
        }
        if !self.is_void(Space::TOGETHER, stripe) {
            return tally.up_to(rank);
        }
        tally.up_to(rank.max(Rank::Held)).less(tally.of_space(Space::TOGETHER))
    }

    /// The entries of `rank` and below.
    pub fn usage(&self, rank: Rank) -> Usage {
        (0..self.stripe_count()).map(|stripe| self.usage_in(stripe, rank)).sum()
    }

    /// `usage` for each rank, lowest first, in one pass.
    pub fn usage_by_rank(&self) -> [Usage; Rank::ALL.len()] {
        let mut sums = [Usage::default(); Rank::ALL.len()];
        for stripe in 0..self.stripe_count() {
            for rank in Rank::ALL {
                sums[rank as usize] += self.usage_in(stripe, rank);
            }
        }
        sums
    }

    pub fn usage_of(&self, space: Space) -> Usage {
        let stripes = (0..self.stripe_count()).filter(|&stripe| !self.is_void(space, stripe));
        stripes.map(|stripe| self.tables.stripes[stripe].tally.of_space(space)).sum()
    }

    pub fn void_size_in(&self, stripe: usize) -> Units {
        let size = self.tables.stripes[stripe].tally.of_space(Space::TOGETHER).size;
        if self.is_void(Space::TOGETHER, stripe) { size } else { Units::ZERO }
    }

    pub fn repairs(&self) -> u64 {
        self.tables.stripes.iter().map(|stripe| stripe.mutex.repairs()).sum()
    }

    #[inline(always)]
    pub fn prefetch_bucket(&self, hash: u32) {
        prefetch::to_read(self.bucket(hash));
    }

    /// The lines that a small entry would take. `entry` may be anything.
    #[inline(always)]
    pub fn prefetch_entry(&self, entry: Option<Position>, fetch: impl Fn(*const u8)) {
        const SMALL_ENTRY_LINES: usize = 3;
        if let Some(entry) = entry {
            for line in 0..SMALL_ENTRY_LINES {
                fetch(self.memory.address(entry).wrapping_add(line * crate::prefetch::LINE_BYTES));
            }
        }
    }

    #[inline]
    fn bucket(&self, hash: u32) -> &Bucket {
        // SAFETY: a 32-bit fraction of the length is less than the length.
        unsafe { self.tables.buckets.get_unchecked(self.bucket_of(hash)) }
    }

    #[inline]
    pub fn entry(&self, at: Option<Position>) -> Option<Entry<'_>> {
        Entry::at(&self.memory, at?)
    }

    /// The entries linked from `first`. Without a lock it may lead anywhere, and in circles.
    #[inline]
    fn chain(&self, first: Option<Position>) -> impl Iterator<Item = Entry<'_>> {
        std::iter::successors(self.entry(first), |entry| self.entry(entry.next()))
    }
}
