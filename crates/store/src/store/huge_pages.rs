//! Moving the segment to huge pages as it fills. A read of a key that is not in the processor's caches then waits for
//! the page tables less often, or not at all.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Store;
use crate::clock;
use crate::segment::HUGE_PAGE_BYTES;

/// The kernel refuses when it has no huge page free, or when a page is busy. Asking again too soon only costs time.
const PAUSE_AFTER_REFUSAL_MS: u64 = 1000;
const MAX_REFUSALS: u64 = 4;

#[repr(C)]
pub(super) struct HugePages {
    /// How many, from the start of the segment, have been dealt with or are being.
    count: AtomicU64,
    /// For the next page.
    refusals: AtomicU64,
    not_before_ms: AtomicU64,
}

impl Store {
    /// Moves up to `most` more of the pages that are in use. A table with under a huge page of entries is left alone.
    #[inline]
    pub fn grow_huge_pages(&self, most: usize) {
        let state = &self.header.huge_pages;
        let heap = self.index.heap();
        let wanted = heap.high_water().offset().0.div_ceil(HUGE_PAGE_BYTES) as u64;
        if state.count.load(Relaxed) < wanted && (heap.high_water() - heap.start()).in_bytes().0 >= HUGE_PAGE_BYTES {
            self.move_to_huge_pages(wanted, most);
        }
    }

    /// Moves the whole segment, used or not.
    pub fn make_all_pages_huge(&self) {
        self.move_to_huge_pages((self.size() / HUGE_PAGE_BYTES) as u64, usize::MAX);
    }

    #[cold]
    fn move_to_huge_pages(&self, wanted: u64, most: usize) {
        let state = &self.header.huge_pages;
        for _ in (0..most).take_while(|_| clock::now_ms() >= state.not_before_ms.load(Relaxed)) {
            let next = |count| (count < wanted).then_some(count + 1);
            let Ok(page) = state.count.try_update(Relaxed, Relaxed, next) else { return };
            if self.mapping.make_huge(page as usize) {
                state.refusals.store(0, Relaxed);
            } else if state.refusals.fetch_add(1, Relaxed) < MAX_REFUSALS {
                state.count.fetch_min(page, Relaxed);
                state.not_before_ms.store(clock::now_ms() + PAUSE_AFTER_REFUSAL_MS, Relaxed);
            }
        }
    }
}
