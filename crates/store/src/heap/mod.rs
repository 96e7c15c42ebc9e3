//! The allocator: two-level segregated fit (TLSF; Masmano et al., 2004) over blocks with boundary tags.
//!
//! A block starts with its size. Free blocks lie in bins by size, with a bitmap of the bins that have any, so a fit is
//! found in a few steps; a freed block merges with its free neighbours at once. Each operation is one transaction under
//! an undo journal, and also writes the `Handle` that names the block. So whenever a process dies, every block is free,
//! linked in the index, or named by a handle that recovery knows about.
//!
//! ```text
//! used:  | size, flags | the owner's ...                         |
//! free:  | size, flags | next in bin | previous in bin | ... size |
//! ```

mod audit;
mod bins;
mod journal;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use bins::Bins;
use journal::Journal;

use crate::error::WriteError;
use crate::mutex::{Guard, RobustMutex};
use crate::segment::{Carver, Memory};
use crate::units::{Handle, Position, SharedUnits, UNIT, Units};

const WORDS_PER_UNIT: usize = UNIT / 4;
const FREE: u32 = 1 << 31;
/// The block before this one is free, and ends with its size.
const AFTER_FREE: u32 = 1 << 30;
const SIZE: u32 = AFTER_FREE - 1;
/// How many blocks of a request's own bin are tried before a larger one is split.
const FIT_TRIES: usize = 8;

#[repr(C)]
struct State {
    mutex: RobustMutex,
    free: SharedUnits,
    /// A place that stays the start of a block, however blocks merge.
    cursor: Handle,
    /// The end of the furthest block that was ever taken. Nothing relies on it, so it has no journal.
    high_water: Handle,
    journal: Journal,
    bins: Bins,
}

#[derive(Clone, Copy)]
pub struct Heap {
    memory: Memory,
    state: &'static State,
    start: Position,
    /// A last head, of a block without size.
    end: Position,
}

pub struct LockedHeap<'h> {
    heap: &'h Heap,
    guard: Guard<'h>,
}

/// The size that a block's first word records.
#[inline]
pub fn size_in(head: u32) -> Units {
    Units::new(head & SIZE)
}

impl Heap {
    /// Takes all that is left of the segment.
    pub fn carve(mut carver: Carver) -> Self {
        let memory = carver.memory();
        // SAFETY: the state is atomics and a mutex.
        let state = unsafe { carver.one() };
        let end = Position::from_word((memory.len().0 / UNIT - 1) as u32).expect("a segment is larger than a unit");
        Self { memory, state, start: carver.rest(), end }
    }

    /// For zeroed memory that no other process uses yet.
    pub fn format(&self) {
        self.state.mutex.init();
        let heap = self.lock().expect("nobody else has the segment yet");
        heap.list(self.start, self.size());
        heap.set_free(self.size());
        heap.assign(&self.state.cursor, Some(self.start));
        heap.commit();
    }

    #[inline]
    pub fn lock(&self) -> Result<LockedHeap<'_>, WriteError> {
        Ok(self.enter(self.state.mutex.lock()?))
    }

    pub fn try_lock(&self) -> Option<LockedHeap<'_>> {
        Some(self.enter(self.state.mutex.try_lock()?))
    }

    #[inline]
    fn enter<'h>(&'h self, guard: Guard<'h>) -> LockedHeap<'h> {
        let heap = LockedHeap { heap: self, guard };
        if heap.guard.needs_repair() {
            self.state.journal.roll_back(self.memory);
            heap.guard.end_repair();
        }
        heap
    }

    #[inline]
    pub fn start(&self) -> Position {
        self.start
    }

    #[inline]
    pub fn end(&self) -> Position {
        self.end
    }

    #[inline]
    pub fn size(&self) -> Units {
        self.end - self.start
    }

    pub fn free_size(&self) -> Units {
        self.state.free.get()
    }

    /// The heap fills from its start, and has not been used beyond this.
    pub fn high_water(&self) -> Position {
        self.state.high_water.get().unwrap_or(self.start)
    }

    /// The start of the block that has come to hold the place last given to `set_cursor`.
    pub fn cursor(&self) -> Position {
        self.state.cursor.get().unwrap_or(self.start)
    }

    pub fn stalled_thread(&self) -> Option<u32> {
        self.state.mutex.stalled_holder()
    }

    pub fn repairs(&self) -> u64 {
        self.state.mutex.repairs()
    }

    /// Stable without the lock for a block that the caller holds.
    #[inline]
    pub fn size_at(&self, block: Position) -> Units {
        size_in(self.head(block).load(Relaxed))
    }

    /// The word after a block's head, by which whoever has the block chains it to others.
    #[inline]
    pub fn link_of(&self, block: Position) -> &Handle {
        Handle::over(self.field(block, 1))
    }

    #[inline]
    fn head(&self, block: Position) -> &AtomicU32 {
        self.field(block, 0)
    }

    fn previous_of(&self, block: Position) -> &Handle {
        Handle::over(self.field(block, 2))
    }

    fn size_before(&self, block: Position) -> &AtomicU32 {
        self.memory.word(block.word() as usize * WORDS_PER_UNIT - 1)
    }

    #[inline]
    fn field(&self, block: Position, index: usize) -> &AtomicU32 {
        self.memory.word(block.word() as usize * WORDS_PER_UNIT + index)
    }
}

impl std::ops::Deref for LockedHeap<'_> {
    type Target = Heap;

    #[inline]
    fn deref(&self) -> &Heap {
        self.heap
    }
}

impl LockedHeap<'_> {
    /// Gives the empty `handle` a block of exactly `size`, unless that would cut into the `reserve`.
    pub fn allocate(&self, size: Units, reserve: Units, handle: &Handle) -> bool {
        self.find(size, reserve).map(|block| self.take(block, size, handle)).is_some()
    }

    /// The free block that `allocate` would cut from. The last block as large as `reserve`, a power of two, stays so.
    pub fn find(&self, size: Units, reserve: Units) -> Option<Position> {
        if self.free_size() < size + reserve {
            return None;
        }
        let own = self.blocks_like(size).take(FIT_TRIES).find(|&block| self.size_at(block) >= size);
        let block = own.or_else(|| self.block_larger_than(size))?;
        let breaks_a_reserve = (reserve..reserve + size).contains(&self.size_at(block));
        (reserve == Units::ZERO || !breaks_a_reserve || self.reserves(reserve) > 1).then_some(block)
    }

    /// Gives `handle` the front of the free `block`.
    pub fn take(&self, block: Position, size: Units, handle: &Handle) {
        let available = self.size_at(block);
        self.unlist(block, available);
        if available > size {
            self.list(block + size, available - size);
        } else {
            self.set_after_free(block + size, false);
        }
        self.write(self.head(block), size.count());
        self.set_free(self.free_size() - size);
        self.assign(handle, Some(block));
        self.commit();
        if block + size > self.high_water() {
            self.state.high_water.set(Some(block + size));
        }
    }

    /// Frees the block that `handle` names, if any.
    pub fn release(&self, handle: &Handle) {
        if let Some(block) = handle.get() {
            self.assign(handle, None);
            self.free(block);
        }
    }

    /// Frees `block`, and commits that together with the writes before it.
    pub fn free(&self, block: Position) {
        let size = self.size_at(block);
        let mut start = block;
        let mut end = block + size;
        if self.head(block).load(Relaxed) & AFTER_FREE != 0 {
            start = block - Units::new(self.size_before(block).load(Relaxed));
            self.unlist(start, block - start);
        }
        if self.is_free(end) {
            let following = self.size_at(end);
            self.unlist(end, following);
            end = end + following;
        }
        self.list(start, end - start);
        self.keep_cursor(start, end);
        self.set_free(self.free_size() + size);
        self.commit();
    }

    /// Grows the used `block` over the free block after it, if there is one.
    pub fn absorb_next(&self, block: Position) {
        let next = self.next(block);
        if self.is_free(next) {
            let size = self.size_at(next);
            self.unlist(next, size);
            self.set_after_free(next + size, false);
            self.write(self.head(block), self.head(block).load(Relaxed) + size.count());
            self.keep_cursor(block, next + size);
            self.set_free(self.free_size() - size);
            self.commit();
        }
    }

    /// Moves the front of the larger block that `from` names to `to`.
    pub fn split(&self, from: &Handle, size: Units, to: &Handle) {
        let block = from.get().expect("the handle names a block");
        let rest = self.size_at(block) - size;
        self.write(self.head(block + size), rest.count());
        self.write(self.head(block), self.head(block).load(Relaxed) - rest.count());
        self.assign(from, Some(block + size));
        self.assign(to, Some(block));
        self.commit();
    }

    pub fn next(&self, block: Position) -> Position {
        block + self.size_at(block)
    }

    /// `block` and all after it, free and used.
    pub fn blocks_from(&self, block: Position) -> impl Iterator<Item = Position> {
        let after = |&block: &Position| Some(self.next(block)).filter(|&next| next > block);
        std::iter::successors(Some(block), after).take_while(|&block| block < self.end)
    }

    pub fn is_free(&self, block: Position) -> bool {
        self.head(block).load(Relaxed) & FREE != 0
    }

    pub fn set_cursor(&self, block: Position) {
        self.state.cursor.set(Some(block));
    }

    /// Part of the present transaction. Other layers keep words of their own consistent with the heap by it.
    #[inline]
    pub fn write(&self, word: &AtomicU32, value: u32) {
        self.state.journal.write(self.memory, word, value);
    }

    /// As `write`.
    #[inline]
    pub fn assign(&self, handle: &Handle, block: Option<Position>) {
        self.write(handle.word(), Position::word_of(block));
    }

    #[inline]
    pub fn commit(&self) {
        self.state.journal.commit();
    }

    #[inline]
    fn set_free(&self, size: Units) {
        self.write(self.state.free.word(), size.count());
    }

    /// For blocks that have merged into one.
    fn keep_cursor(&self, start: Position, end: Position) {
        if start < self.cursor() && self.cursor() < end {
            self.assign(&self.state.cursor, Some(start));
        }
    }

    fn list(&self, block: Position, size: Units) {
        self.write(self.head(block), FREE | size.count());
        self.write(self.size_before(block + size), size.count());
        self.set_after_free(block + size, true);
        self.put_in_bin(block, size);
    }

    fn set_after_free(&self, block: Position, after_free: bool) {
        let head = self.head(block).load(Relaxed);
        if (head & AFTER_FREE != 0) != after_free {
            self.write(self.head(block), head ^ AFTER_FREE);
        }
    }
}
