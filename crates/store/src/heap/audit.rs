//! Checking the heap's invariants.

use std::sync::atomic::Ordering::Relaxed;

use super::{AFTER_FREE, LockedHeap};
use crate::units::{Position, Units};

impl LockedHeap<'_> {
    /// Checks the blocks against the free lists, and returns the used ones in order.
    pub fn audit(&self) -> Result<Vec<Position>, String> {
        let mut used = Vec::new();
        let mut free = Vec::new();
        let mut block = self.start;
        let mut free_before = None;
        let mut has_cursor = false;
        loop {
            let is_after_free = self.head(block).load(Relaxed) & AFTER_FREE != 0;
            let recorded_before = is_after_free.then(|| Units::new(self.size_before(block).load(Relaxed)));
            if recorded_before != free_before {
                return Err(format!("block {block} misdescribes the block before it"));
            }
            has_cursor |= block == self.cursor();
            if block == self.end {
                break;
            }
            let size = self.size_at(block);
            if size == Units::ZERO || size > self.end - block || (self.is_free(block) && is_after_free) {
                return Err(format!("block {block} has a bad size or is not merged"));
            }
            free_before = self.is_free(block).then_some(size);
            if self.is_free(block) {
                free.push(block);
            } else {
                used.push(block);
            }
            block = block + size;
        }
        if !has_cursor {
            return Err("the heap's cursor is not at the start of a block".into());
        }
        if free.iter().map(|&block| self.size_at(block)).sum::<Units>() != self.free_size() {
            return Err("the free blocks do not add up to the free size".into());
        }
        self.audit_bins(&free)?;
        Ok(used)
    }
}
