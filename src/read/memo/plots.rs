//! Read-only room for sealed arrays. Small ones share their pages.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

use range_alloc::RangeAllocator;

use super::budget::SMALL_BUDGET;
use crate::read::arena::{self, Pages};
use crate::read::trap;

const FIELD_BYTES: usize = 64 << 10;
const MAX_PLOT_BYTES: usize = FIELD_BYTES / 4;
/// However scattered the plots are, their pages take no more than the budget.
const MAX_FIELDS: usize = SMALL_BUDGET / FIELD_BYTES;
/// Each piece that is left of a seal's own pages is a mapping, and a process can have only so many.
const MAX_PIECES: usize = 1024;

/// Given back when dropped.
pub enum Room {
    Plot(Plot),
    Pages(Vec<Pages>),
}

pub struct Plot {
    field: Rc<Field>,
    addresses: Range<usize>,
}

/// Pages that are divided into plots, and go with the last of them.
struct Field {
    _pages: Pages,
    free: RefCell<RangeAllocator<usize>>,
}

/// They are one thread's, since all plots on a page are unprotected while one is filled.
pub struct Fields(Vec<Weak<Field>>);

/// What an array's blocks take there.
pub fn bytes_for(blocks: usize) -> usize {
    if blocks <= MAX_PLOT_BYTES {
        blocks.max(1).next_multiple_of(8)
    } else {
        blocks.next_multiple_of(trap::page_bytes())
    }
}

impl Fields {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Room for a result of `bytes_for`, and its addresses. They are writable until `arena::protect`.
    pub fn take(&mut self, bytes: usize, segment_bytes: usize) -> Option<(Room, Range<usize>)> {
        if bytes > MAX_PLOT_BYTES {
            let pages = Pages::new(bytes, segment_bytes)?;
            let addresses = pages.addresses();
            return Some((Room::Pages(vec![pages]), addresses));
        }
        let plot = self.0.iter().rev().find_map(|field| Plot::within(field.upgrade()?, bytes));
        let plot = plot.or_else(|| Plot::within(self.add(segment_bytes)?, bytes))?;
        let addresses = plot.addresses.clone();
        // SAFETY: the addresses are in the field's pages.
        unsafe { arena::unprotect(&addresses) }.then_some((Room::Plot(plot), addresses))
    }

    fn add(&mut self, segment_bytes: usize) -> Option<Rc<Field>> {
        self.0.retain(|field| field.strong_count() != 0);
        if self.0.len() == MAX_FIELDS {
            return None;
        }
        let pages = Pages::new(FIELD_BYTES, segment_bytes).filter(Pages::protect)?;
        let field = Rc::new(Field { free: RefCell::new(RangeAllocator::new(pages.addresses())), _pages: pages });
        self.0.push(Rc::downgrade(&field));
        Some(field)
    }
}

impl Room {
    /// Gives back what it can of all but the `blocks`, which are in order. Tells the bytes that are left.
    pub fn keep_only(&mut self, blocks: impl Iterator<Item = Range<usize>>) -> usize {
        let blocks: Vec<_> = blocks.take(MAX_PIECES + 1).collect();
        match self {
            Self::Plot(plot) => {
                if let (Some(first), Some(last)) = (blocks.first(), blocks.last()) {
                    plot.narrow(first.start..last.end);
                }
                plot.addresses.len()
            }
            Self::Pages(pages) => {
                if blocks.len() <= MAX_PIECES {
                    *pages = pages.drain(..).flat_map(|pages| pages.keep_only(&blocks)).collect();
                }
                pages.iter().map(|pages| pages.addresses().len()).sum()
            }
        }
    }
}

impl Plot {
    fn within(field: Rc<Field>, bytes: usize) -> Option<Self> {
        let addresses = field.free.borrow_mut().allocate_range(bytes).ok()?;
        Some(Self { field, addresses })
    }

    fn narrow(&mut self, kept: Range<usize>) {
        for gap in [self.addresses.start..kept.start, kept.end..self.addresses.end] {
            if !gap.is_empty() {
                self.field.free.borrow_mut().free_range(gap);
            }
        }
        self.addresses = kept;
    }
}

impl Drop for Plot {
    fn drop(&mut self) {
        self.narrow(self.addresses.start..self.addresses.start);
    }
}
