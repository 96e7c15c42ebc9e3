//! Where a large block can be made. A pinned entry can be neither freed nor moved, so a *window* lies between two pins.
//!
//! Windows follow one another round the heap, from its cursor. The *runway*, the eighth of the heap in which the next ones
//! will lie, is kept free of most small pins beforehand.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Janitor, Need, Room};
use crate::clock;
use crate::error::WriteError;
use crate::heap::LockedHeap;
use crate::index::Index;
use crate::units::{Handle, Position, Units};

const RUNWAY_SHARE: u32 = 8;
/// Longer than most requests, so that the pins in a window are gone when a refused write is tried again.
const CLOSURE_MS: u64 = 30_000;
const CLEARING: usize = 0;
const AWAITED: usize = 1;

/// It may go on at the heap's start.
#[derive(Clone, Copy)]
pub struct Runway {
    start: Position,
    end: Position,
    wrapped_end: Position,
}

/// A window in which nothing more is lent, for a while. Readers copy its entries instead.
#[repr(C)]
pub(super) struct Closure {
    start: Handle,
    end: Handle,
    until_ms: AtomicU64,
}

impl Runway {
    /// None while a free block is as large.
    pub fn of(index: &Index) -> Option<Self> {
        let heap = index.heap();
        let (start, len) = (heap.cursor(), heap.size() / RUNWAY_SHARE);
        let wrapped_end = (start + len).max(heap.end()) - heap.size();
        (!heap.has_block_larger_than(len)).then_some(Self { start, end: start + len, wrapped_end })
    }

    #[inline]
    pub fn covers(self, entry: Position) -> bool {
        (self.start..self.end).contains(&entry) || entry < self.wrapped_end
    }
}

impl Closure {
    #[inline]
    fn window(&self) -> Option<Range<Position>> {
        let window = self.start.get()?..self.end.get()?;
        (clock::now_ms() < self.until_ms.load(Relaxed)).then_some(window)
    }

    fn size(&self) -> Units {
        self.window().map_or(Units::ZERO, |window| window.end.max(window.start) - window.start)
    }

    fn set(&self, window: Option<Range<Position>>) {
        self.until_ms.store(clock::now_ms() + CLOSURE_MS, Relaxed);
        self.start.set(window.as_ref().map(|window| window.start));
        self.end.set(window.map(|window| window.end));
    }
}

impl Room {
    /// Whether a pin here would be in the way of a large write.
    #[inline]
    pub fn is_closed(&self, entry: Position) -> bool {
        self.closures.iter().filter_map(Closure::window).any(|window| window.contains(&entry))
    }
}

impl Need {
    /// Entries that slide make a window longer than its block.
    fn window_size(self) -> Units {
        self.size * 2 + self.reserve
    }
}

impl Janitor<'_> {
    /// Whether the pins leave a place for the block.
    pub(super) fn has_window(&self, need: Need) -> Result<bool, WriteError> {
        let heap = self.index.heap().lock()?;
        let has_window = self.next_gap(&heap, heap.start(), need.size).is_some();
        if !has_window {
            self.await_window(need);
        }
        Ok(has_window)
    }

    /// Closes a window to new pins, so that the write succeeds once the present requests have ended.
    pub(super) fn await_window(&self, need: Need) {
        let (heap, awaited) = (self.index.heap(), &self.room.closures[AWAITED]);
        let size = need.window_size().min(heap.size());
        if awaited.size() < size {
            let start = heap.cursor().min(heap.end() - size);
            awaited.set(Some(start..start + size));
        }
    }

    /// The first window from `from` on, which must still be the start of a block. No more is lent in a large one.
    pub(super) fn open_window(&self, heap: &LockedHeap, from: Position, need: Need) -> Option<Range<Position>> {
        let gap = self.next_gap(heap, from, need.size)?;
        let start = heap.blocks_from(from).find(|&block| block >= gap.start)?;
        if need.is_large() {
            self.room.closures[CLEARING].set(Some(start..gap.end.min(start + need.window_size())));
        }
        Some(start..gap.end)
    }

    /// Whether nobody has the entry pinned. If so, nobody will, but for a reader that is pinning it at this instant.
    pub(super) fn keep_unpinned(&self, entry: Position, size: Units) -> bool {
        self.room.closures[CLEARING].set(Some(entry..entry + size));
        !self.index.retired().members().pins(|pinned| pinned == entry).hold(entry)
    }

    pub(super) fn close_windows(&self, need: Need, is_served: bool) {
        self.room.closures[CLEARING].set(None);
        if is_served && need.is_large() && self.room.closures[AWAITED].size() <= need.window_size() * 2 {
            self.room.closures[AWAITED].set(None);
        }
    }

    /// The first run of `size` without a pin. A pin that is just being tried may name no block, so its size is a guess.
    fn next_gap(&self, heap: &LockedHeap, from: Position, size: Units) -> Option<Range<Position>> {
        let pins = self.index.retired().members().pins(|entry| (from..heap.end()).contains(&entry));
        let mut start = from;
        for end in pins.held().chain([heap.end()]) {
            if end >= start + size {
                return Some(start..end);
            }
            start = start.max(end + heap.size_at(end).min(heap.end() - end));
        }
        None
    }
}
