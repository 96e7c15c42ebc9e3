//! Choosing the *window*: a run of neighbouring blocks that can be cleared to make one free block.
//!
//! A pinned entry can be neither freed nor moved, so no window has one. What else has to stay is either *slid* to the
//! front of the room gathered so far, which needs no free space elsewhere but makes the run longer, or moved out to a
//! hole. Windows for large blocks follow one another round the heap, so the entries written last are met last.
//! The *runway*, the eighth of the heap in which the next windows will lie, is kept free of most small pins beforehand.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Need, reserve_of};
use crate::clock;
use crate::heap::LockedHeap;
use crate::index::Index;
use crate::members::Pins;
use crate::units::{Bytes, Handle, Position, Units};

/// A window is good if it has to move no more than this many times the block's size, and is looked for this far.
const GOOD_MOVES: u32 = 2;
const GOOD_REACH: u32 = 32;
/// Cache entries that are in use are moved rather than evicted, up to the block's size or this much.
const MIN_SPARED: Units = Bytes(64 << 10).in_units();
/// Longer than most requests, so that the pins in a window are gone when a refused write is tried again.
const CLOSURE_MS: u64 = 30_000;

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub start: Position,
    pub end: Position,
    /// How much cache may be slid instead of evicted. None if the window is too short to slide anything.
    pub slack: Option<Units>,
}

/// A window in which nothing more is lent, for a while. Readers copy its entries instead.
#[repr(C)]
pub(super) struct Closure {
    start: Handle,
    end: Handle,
    until_ms: AtomicU64,
}

pub(super) struct Survey<'a> {
    pub index: &'a Index,
    pub heap: &'a LockedHeap<'a>,
    /// None to find where a window would be if nothing were pinned.
    pub pins: Option<Pins<'a>>,
    pub need: Need,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Free,
    /// May be evicted.
    Cache,
    /// Has to be moved.
    State,
    Pinned,
}

impl Closure {
    #[inline]
    pub fn covers(&self, entry: Position) -> bool {
        Some(entry) < self.end.get() && Some(entry) >= self.start.get() && clock::now_ms() < self.until_ms.load(Relaxed)
    }

    /// How long the window is, while it is closed.
    pub fn size(&self) -> Units {
        let window = self.start.get().zip(self.end.get()).filter(|_| clock::now_ms() < self.until_ms.load(Relaxed));
        window.map_or(Units::ZERO, |(start, end)| end.max(start) - start)
    }

    pub fn set(&self, window: Option<Window>) {
        self.until_ms.store(clock::now_ms() + CLOSURE_MS, Relaxed);
        self.start.set(window.map(|window| window.start));
        self.end.set(window.map(|window| window.end));
    }
}

impl Survey<'_> {
    /// A window that moves no more than `effort`. After a failure, the heap's cursor is past what was in the way.
    pub fn choose(&self, effort: Units, has_failed: bool) -> Option<Window> {
        let size = self.need.size;
        let starts = [self.heap.cursor(), self.heap.start()];
        let anywhere = |moves, reach| starts.into_iter().find_map(|start| self.sliding(start, moves, reach));
        if self.need.is_large() || has_failed {
            anywhere(size * GOOD_MOVES, size * GOOD_REACH).or_else(|| anywhere(effort, effort)).or_else(|| self.tight())
        } else {
            // The reserve is a gap that any small entry can slide through.
            self.heap.roomiest().and_then(|start| self.sliding(start, effort, effort)).or_else(|| self.tight())
        }
    }

    /// The first run within `reach` of `from` whose free blocks and cache add up to the need.
    fn sliding(&self, from: Position, most_moves: Units, reach: Units) -> Option<Window> {
        let heap = self.heap;
        let need = self.need;
        let reserves = heap.reserves(reserve_of(self.index));
        let spared = need.size.max(MIN_SPARED);
        let first_goal = if reserves == 0 { need.total() } else { need.size };
        let mut start = from;
        let mut goal = first_goal;
        let mut gain = Units::ZERO;
        let mut moves = Units::ZERO;
        let mut found: Option<Window> = None;
        for block in heap.blocks_from(from).take_while(|&block| block - from <= reach) {
            let size = heap.size_at(block);
            let kind = self.kind(block);
            let is_passable = match kind {
                Kind::Free => true,
                // A small write is not worth an entry that is much larger.
                Kind::Cache => size < gain || size <= spared * 2,
                Kind::State => size < gain && moves + size <= most_moves,
                Kind::Pinned => false,
            };
            if found.is_some() && (!is_passable || kind == Kind::State && moves > gain * GOOD_MOVES) {
                break;
            }
            match kind {
                _ if !is_passable => (start, goal, gain, moves) = (block + size, first_goal, Units::ZERO, Units::ZERO),
                Kind::State => moves += size,
                _ => gain += size,
            }
            if kind == Kind::Free && reserves == 1 && size >= need.reserve {
                goal = need.total();
            }
            if gain >= goal {
                found = Some(Window { start, end: block + size, slack: Some(spared.min(gain - goal)) });
                if gain >= goal + spared {
                    break;
                }
            }
        }
        found
    }

    /// Any run that is long enough and has nothing in it that could never be moved out.
    pub fn tight(&self) -> Option<Window> {
        let heap = self.heap;
        let too_large = self.need.size.max(reserve_of(self.index));
        let search = |from: Position, evicts_any: bool| {
            let mut start = from;
            heap.blocks_from(from).find_map(|block| {
                let end = heap.next(block);
                let is_huge = heap.size_at(block) >= too_large;
                match self.kind(block) {
                    Kind::Pinned => start = end,
                    Kind::State if is_huge => start = end,
                    Kind::Cache if is_huge && !evicts_any => start = end,
                    _ => {}
                }
                (end - start >= self.need.size).then_some(Window { start, end, slack: None })
            })
        };
        search(heap.cursor(), false).or_else(|| search(heap.start(), false)).or_else(|| search(heap.start(), true))
    }

    /// A block that is not linked is judged by what it last held. It is small, or about to be settled.
    fn kind(&self, block: Position) -> Kind {
        if self.heap.is_free(block) {
            return Kind::Free;
        }
        match self.index.entry(Some(block)) {
            _ if self.pins.as_ref().is_some_and(|pins| pins.hold(block)) => Kind::Pinned,
            Some(entry) if entry.rank() <= self.need.evicts || entry.form().deadline().has_passed() => Kind::Cache,
            _ => Kind::State,
        }
    }
}
