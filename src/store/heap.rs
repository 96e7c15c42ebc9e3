//! The allocator: segregated free lists over blocks that merge with their neighbours.
//!
//! Each operation is one journalled transaction that also writes the block's new *holder*, a word in the segment.
//! So every block is at all times free, linked in the index, or named by a holder that recovery knows about.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::journal::Journal;
use crate::mutex::{Guard, RobustMutex};
use crate::reclaim::Retired;
use crate::{Store, WriteError};

/// Sizes and positions count units of this many bytes. Position 0 is no block.
pub(crate) const UNIT: usize = 16;
const WORDS_PER_UNIT: usize = UNIT / 4;

const FREE: u32 = 1 << 31;
/// The block before this one is free, and ends with its size.
const AFTER_FREE: u32 = 1 << 30;
const SIZE: u32 = AFTER_FREE - 1;

/// Sizes below this have a bin each; above it, each power of two has 16.
const EXACT_BINS: u32 = 128;
const BINS: usize = 512;
/// How many blocks of a request's own bin are tried before a larger one is split.
const FIT_TRIES: usize = 8;

#[repr(C)]
pub(crate) struct HeapState {
    mutex: RobustMutex,
    free_units: AtomicU32,
    /// The sum of every stripe's `quota`.
    pub quota: AtomicU32,
    pub retired: Retired,
    occupied_bins: [AtomicU32; BINS / 32],
    journal: Journal,
    bins: [AtomicU32; BINS],
}

/// The locked heap.
pub(crate) struct Heap<'s> {
    pub store: &'s Store,
    pub state: &'s HeapState,
    guard: Guard<'s>,
}

/// The size that a block's first word records.
#[inline]
pub(crate) fn units_in(head: u32) -> u32 {
    head & SIZE
}

fn bin_of(units: u32) -> usize {
    if units < EXACT_BINS {
        return units as usize;
    }
    let power = units.ilog2();
    (EXACT_BINS + (power - EXACT_BINS.ilog2()) * 16 + (units >> (power - 4) & 15)) as usize
}

impl Store {
    pub(crate) fn format_heap(&self) {
        self.header.heap.mutex.init();
        let heap = self.lock_heap().expect("nobody else has the segment yet");
        heap.list(self.heap_start, self.heap_units());
        heap.add(&heap.state.free_units, self.heap_units());
        heap.commit();
    }

    #[inline]
    pub(crate) fn lock_heap(&self) -> Result<Heap<'_>, WriteError> {
        Ok(self.enter_heap(self.header.heap.mutex.lock()?))
    }

    pub(crate) fn try_lock_heap(&self) -> Option<Heap<'_>> {
        Some(self.enter_heap(self.header.heap.mutex.try_lock()?))
    }

    #[inline]
    fn enter_heap<'s>(&'s self, guard: Guard<'s>) -> Heap<'s> {
        let heap = Heap { store: self, state: &self.header.heap, guard };
        if heap.guard.needs_repair() {
            heap.state.journal.roll_back(self);
            self.note_recovery(&heap.guard);
        }
        heap
    }

    pub(crate) fn free_units(&self) -> u32 {
        self.header.heap.free_units.load(Relaxed)
    }

    /// Stable without the heap's lock for a block that the caller holds.
    #[inline]
    pub(crate) fn units_at(&self, block: u32) -> u32 {
        units_in(self.field(block, 0).load(Relaxed))
    }

    #[inline]
    fn field(&self, block: u32, index: usize) -> &AtomicU32 {
        self.word(block as usize * WORDS_PER_UNIT + index)
    }
}

impl<'s> Heap<'s> {
    /// Gives `holder`, which is empty, a block of exactly `units`, unless that would cut into the `reserve`.
    pub fn allocate(&self, units: u32, reserve: u32, holder: &AtomicU32) -> bool {
        self.find(units, reserve).map(|block| self.take(block, units, holder)).is_some()
    }

    /// The free block that `allocate` would cut from. The last block of `reserve` units, a power of two, is left whole.
    pub fn find(&self, units: u32, reserve: u32) -> Option<u32> {
        if self.store.free_units() < units + reserve {
            return None;
        }
        let bin = bin_of(units);
        let own = self.bin(bin).take(FIT_TRIES).find(|&block| self.store.units_at(block) >= units);
        let block =
            own.or_else(|| self.occupied_bin_from(bin + 1).map(|larger| self.state.bins[larger].load(Relaxed)))?;
        let breaks_a_reserve = (reserve..reserve + units).contains(&self.store.units_at(block));
        (reserve == 0 || !breaks_a_reserve || self.blocks_from_bin(bin_of(reserve)).nth(1).is_some()).then_some(block)
    }

    /// Whether some free block has `reserve` units, a power of two.
    pub fn has_reserve(&self, reserve: u32) -> bool {
        self.occupied_bin_from(bin_of(reserve)).is_some()
    }

    fn blocks_from_bin(&self, bin: usize) -> impl Iterator<Item = u32> {
        let bins = std::iter::successors(self.occupied_bin_from(bin), |&bin| self.occupied_bin_from(bin + 1));
        bins.flat_map(|bin| self.bin(bin))
    }

    /// Gives `holder` the first `units` of the free `block`.
    pub fn take(&self, block: u32, units: u32, holder: &AtomicU32) {
        let available = self.store.units_at(block);
        self.unlist(block, available);
        if available > units {
            self.list(block + units, available - units);
        } else {
            self.set_after_free(block + units, false);
        }
        self.write(self.head(block), units);
        self.subtract(&self.state.free_units, units);
        self.write(holder, block);
        self.commit();
    }

    /// Frees the block that `holder` names, if any.
    pub fn release(&self, holder: &AtomicU32) {
        let block = holder.load(Relaxed);
        if block != 0 {
            self.write(holder, 0);
            self.free(block);
        }
    }

    /// Frees `block`, and commits that together with the writes before it.
    pub fn free(&self, block: u32) {
        let units = self.store.units_at(block);
        let (mut start, mut end) = (block, block + units);
        if self.head(block).load(Relaxed) & AFTER_FREE != 0 {
            start -= self.size_before(block).load(Relaxed);
            self.unlist(start, block - start);
        }
        if self.is_free(end) {
            let following = self.store.units_at(end);
            self.unlist(end, following);
            end += following;
        }
        self.list(start, end - start);
        self.add(&self.state.free_units, units);
        self.commit();
    }

    /// Grows the used `block` over the free block after it, if there is one.
    pub fn absorb_next(&self, block: u32) {
        let next = self.next(block);
        if self.is_free(next) {
            let units = self.store.units_at(next);
            self.unlist(next, units);
            self.set_after_free(next + units, false);
            self.add(self.head(block), units);
            self.subtract(&self.state.free_units, units);
            self.commit();
        }
    }

    /// Moves the first `units` of the larger block that `from` holds to `to`.
    pub fn split(&self, from: &AtomicU32, units: u32, to: &AtomicU32) {
        let block = from.load(Relaxed);
        let rest = self.store.units_at(block) - units;
        self.write(self.head(block + units), rest);
        self.subtract(self.head(block), rest);
        self.write(from, block + units);
        self.write(to, block);
        self.commit();
    }

    pub fn next(&self, block: u32) -> u32 {
        block + self.store.units_at(block)
    }

    pub fn is_free(&self, block: u32) -> bool {
        self.head(block).load(Relaxed) & FREE != 0
    }

    /// One of the largest free blocks.
    pub fn roomiest(&self) -> Option<u32> {
        self.state.bins.iter().rev().map(|first| first.load(Relaxed)).find(|&first| first != 0)
    }

    #[inline]
    pub fn write(&self, word: &AtomicU32, value: u32) {
        self.state.journal.write(self.store, word, value);
    }

    #[inline]
    pub fn add(&self, word: &AtomicU32, amount: u32) {
        self.write(word, word.load(Relaxed) + amount);
    }

    #[inline]
    pub fn subtract(&self, word: &AtomicU32, amount: u32) {
        self.write(word, word.load(Relaxed) - amount);
    }

    #[inline]
    pub fn commit(&self) {
        self.state.journal.commit();
    }

    fn list(&self, block: u32, units: u32) {
        let bin = bin_of(units);
        let first = self.state.bins[bin].load(Relaxed);
        self.write(self.head(block), FREE | units);
        self.write(self.next_free(block), first);
        self.write(self.previous_free(block), 0);
        self.write(self.size_before(block + units), units);
        self.set_after_free(block + units, true);
        self.write(&self.state.bins[bin], block);
        if first == 0 {
            self.toggle_bin(bin);
        } else {
            self.write(self.previous_free(first), block);
        }
    }

    fn unlist(&self, block: u32, units: u32) {
        let (previous, next) = (self.previous_free(block).load(Relaxed), self.next_free(block).load(Relaxed));
        let bin = bin_of(units);
        self.write(if previous == 0 { &self.state.bins[bin] } else { self.next_free(previous) }, next);
        if next != 0 {
            self.write(self.previous_free(next), previous);
        } else if previous == 0 {
            self.toggle_bin(bin);
        }
    }

    fn set_after_free(&self, block: u32, after_free: bool) {
        let head = self.head(block).load(Relaxed);
        if (head & AFTER_FREE != 0) != after_free {
            self.write(self.head(block), head ^ AFTER_FREE);
        }
    }

    fn toggle_bin(&self, bin: usize) {
        let word = &self.state.occupied_bins[bin / 32];
        self.write(word, word.load(Relaxed) ^ 1 << (bin % 32));
    }

    fn occupied_bin_from(&self, bin: usize) -> Option<usize> {
        let mut mask = u32::MAX << (bin % 32);
        (bin / 32..BINS / 32).find_map(|word| {
            let bits = self.state.occupied_bins[word].load(Relaxed) & std::mem::replace(&mut mask, u32::MAX);
            (bits != 0).then(|| word * 32 + bits.trailing_zeros() as usize)
        })
    }

    fn bin(&self, bin: usize) -> impl Iterator<Item = u32> {
        let block = |link: &AtomicU32| Some(link.load(Relaxed)).filter(|&block| block != 0);
        std::iter::successors(block(&self.state.bins[bin]), move |&previous| block(self.next_free(previous)))
    }

    fn head(&self, block: u32) -> &'s AtomicU32 {
        self.store.field(block, 0)
    }

    fn next_free(&self, block: u32) -> &'s AtomicU32 {
        self.store.field(block, 1)
    }

    fn previous_free(&self, block: u32) -> &'s AtomicU32 {
        self.store.field(block, 2)
    }

    fn size_before(&self, block: u32) -> &'s AtomicU32 {
        self.store.field(block - 1, WORDS_PER_UNIT - 1)
    }

    /// Checks the blocks against the free lists, and returns the used ones in order.
    pub fn audit(&self) -> Result<Vec<u32>, String> {
        let (mut used, mut free) = (Vec::new(), Vec::new());
        let (mut block, mut free_before) = (self.store.heap_start, None);
        loop {
            let recorded = self.head(block).load(Relaxed) & AFTER_FREE != 0;
            if recorded.then(|| self.size_before(block).load(Relaxed)) != free_before {
                return Err(format!("block {block} misdescribes the block before it"));
            }
            if block == self.store.heap_end {
                break;
            }
            let units = self.store.units_at(block);
            if units == 0 || units > self.store.heap_end - block || (self.is_free(block) && recorded) {
                return Err(format!("block {block} has a bad size or is not merged"));
            }
            free_before = self.is_free(block).then_some(units);
            if self.is_free(block) { &mut free } else { &mut used }.push(block);
            block += units;
        }
        self.audit_bins(&free).map(|()| used)
    }

    fn audit_bins(&self, free: &[u32]) -> Result<(), String> {
        let mut listed = 0;
        for bin in 0..BINS {
            let (mut previous, mut block) = (0, self.state.bins[bin].load(Relaxed));
            if (block != 0) != (self.occupied_bin_from(bin) == Some(bin)) {
                return Err(format!("the bitmap is wrong about bin {bin}"));
            }
            while block != 0 {
                if free.binary_search(&block).is_err()
                    || bin_of(self.store.units_at(block)) != bin
                    || self.previous_free(block).load(Relaxed) != previous
                {
                    return Err(format!("block {block} does not belong in bin {bin}"));
                }
                (previous, block) = (block, self.next_free(block).load(Relaxed));
                listed += 1;
            }
        }
        let units: u32 = free.iter().map(|&block| self.store.units_at(block)).sum();
        if listed != free.len() || units != self.store.free_units() {
            return Err(format!("{} free blocks of {units} units do not match the free lists", free.len()));
        }
        Ok(())
    }
}
