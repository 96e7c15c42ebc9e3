//! The free lists: one doubly linked list for each class of sizes.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::{Heap, LockedHeap};
use crate::units::{Handle, Position, Units};

/// Sizes below this have a bin each; above it, each power of two has 16.
const EXACT_BINS: u32 = 128;
const BINS: usize = 512;

#[repr(C)]
pub(super) struct Bins {
    occupied: [AtomicU32; BINS / 32],
    first: [Handle; BINS],
}

fn bin_of(size: Units) -> usize {
    let units = size.count();
    if units < EXACT_BINS {
        return units as usize;
    }
    let power = units.ilog2();
    (EXACT_BINS + (power - EXACT_BINS.ilog2()) * 16 + (units >> (power - 4) & 15)) as usize
}

impl Bins {
    fn occupied_from(&self, bin: usize) -> Option<usize> {
        let mut mask = u32::MAX << (bin % 32);
        (bin / 32..BINS / 32).find_map(|word| {
            let bits = self.occupied[word].load(Relaxed) & std::mem::replace(&mut mask, u32::MAX);
            (bits != 0).then(|| word * 32 + bits.trailing_zeros() as usize)
        })
    }
}

impl Heap {
    /// A hint, since it takes no lock.
    pub fn has_block_larger_than(&self, size: Units) -> bool {
        self.state.bins.occupied_from(bin_of(size) + 1).is_some()
    }
}

impl LockedHeap<'_> {
    /// How many free blocks are as large as `reserve`, a power of two: none, one, or two for more.
    pub fn reserves(&self, reserve: Units) -> usize {
        let bins = &self.state.bins;
        let occupied = std::iter::successors(bins.occupied_from(bin_of(reserve)), |&bin| bins.occupied_from(bin + 1));
        occupied.flat_map(|bin| self.bin(bin)).take(2).count()
    }

    /// The free blocks, about in the order of their sizes.
    pub fn largest_blocks(&self) -> impl Iterator<Item = Position> {
        (0..BINS).rev().flat_map(|bin| self.bin(bin))
    }

    /// The free blocks in the bin of `size`, which may be a little smaller.
    pub(super) fn blocks_like(&self, size: Units) -> impl Iterator<Item = Position> {
        self.bin(bin_of(size))
    }

    pub(super) fn block_larger_than(&self, size: Units) -> Option<Position> {
        self.state.bins.first[self.state.bins.occupied_from(bin_of(size) + 1)?].get()
    }

    pub(super) fn put_in_bin(&self, block: Position, size: Units) {
        let bin = bin_of(size);
        let first = self.state.bins.first[bin].get();
        self.assign(self.link_of(block), first);
        self.assign(self.previous_of(block), None);
        self.assign(&self.state.bins.first[bin], Some(block));
        match first {
            None => self.toggle(bin),
            Some(first) => self.assign(self.previous_of(first), Some(block)),
        }
    }

    pub(super) fn unlist(&self, block: Position, size: Units) {
        let previous = self.previous_of(block).get();
        let next = self.link_of(block).get();
        let bin = bin_of(size);
        self.assign(previous.map_or(&self.state.bins.first[bin], |previous| self.link_of(previous)), next);
        match next {
            Some(next) => self.assign(self.previous_of(next), previous),
            None if previous.is_none() => self.toggle(bin),
            None => {}
        }
    }

    /// Checks that the bins list exactly the `free` blocks, which are in order.
    pub(super) fn audit_bins(&self, free: &[Position]) -> Result<(), String> {
        let mut listed = 0;
        for bin in 0..BINS {
            if self.state.bins.first[bin].get().is_some() != (self.state.bins.occupied_from(bin) == Some(bin)) {
                return Err(format!("the bitmap is wrong about bin {bin}"));
            }
            let mut previous = None;
            let mut next = self.state.bins.first[bin].get();
            while let Some(block) = next {
                if free.binary_search(&block).is_err()
                    || bin_of(self.size_at(block)) != bin
                    || self.previous_of(block).get() != previous
                {
                    return Err(format!("block {block} does not belong in bin {bin}"));
                }
                previous = next;
                next = self.link_of(block).get();
                listed += 1;
            }
        }
        if listed == free.len() { Ok(()) } else { Err(format!("{listed} of {} free blocks are listed", free.len())) }
    }

    fn toggle(&self, bin: usize) {
        let word = &self.state.bins.occupied[bin / 32];
        self.write(word, word.load(Relaxed) ^ 1 << (bin % 32));
    }

    fn bin(&self, bin: usize) -> impl Iterator<Item = Position> {
        std::iter::successors(self.state.bins.first[bin].get(), |&previous| self.link_of(previous).get())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_rise_with_size_and_every_size_has_one() {
        let sizes = (1..5000).chain((13..30).flat_map(|power| [(1 << power) - 1, 1 << power])).chain([(1 << 30) - 1]);
        let bins: Vec<_> = sizes.map(|size| bin_of(Units::new(size))).collect();
        assert!(bins.is_sorted() && bins.iter().all(|&bin| bin < BINS));
    }

    #[test]
    fn a_power_of_two_is_the_smallest_size_of_its_bin() {
        assert!((1..30).all(|power| bin_of(Units::new((1 << power) - 1)) < bin_of(Units::new(1 << power))));
    }
}
