//! Counting how often each version has been copied lately, to tell which have earned an image.
//!
//! The counts are kept by a hash of the version, in small sets of which the least recent member gives way. So a version has
//! to be read several times before so many others are. Readers race for them, and losing one costs only a copy.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::index::Version;
use crate::prefetch;
use crate::segment::Carver;

/// Making an image costs about as much as so many copies, so that waiting for them at worst doubles the work.
pub const COPIES_FOR_IMAGE: u64 = 4;
const BUCKETS_PER_SET: usize = 64;
/// A set is one word of four ways, the latest lowest. Each is a tag and, in its low bits, a count from 1.
const WAY_BITS: u32 = 16;
const WAY_MASK: u64 = (1 << WAY_BITS) - 1;
const COUNT_MASK: u64 = COPIES_FOR_IMAGE - 1;

pub struct Heat(&'static [AtomicU64]);

impl Heat {
    pub fn carve(carver: &mut Carver, buckets: usize) -> Self {
        // SAFETY: these are atomics.
        Self(unsafe { carver.many(buckets / BUCKETS_PER_SET) })
    }

    #[inline]
    fn set_of(&self, version: Version) -> &AtomicU64 {
        &self.0[(version.hash as usize * self.0.len()) >> 32]
    }

    #[inline]
    pub fn prefetch(&self, version: Version) {
        prefetch::to_write(self.set_of(version));
    }

    /// True for the copy that earns an image. The count then starts again.
    #[inline]
    pub fn note_copy(&self, version: Version) -> bool {
        let set = self.set_of(version);
        let (word, is_earned) = with_copy(set.load(Relaxed), version.mixed() >> (u64::BITS - WAY_BITS));
        set.store(word, Relaxed);
        is_earned
    }
}

#[inline]
fn with_copy(word: u64, tag: u64) -> (u64, bool) {
    let tag = tag & !COUNT_MASK;
    for shift in (0..u64::BITS).step_by(WAY_BITS as usize) {
        let way = word >> shift & WAY_MASK;
        if way & !COUNT_MASK == tag && way & COUNT_MASK != 0 {
            let later = word & ((1 << shift) - 1);
            let others = (word >> shift >> WAY_BITS << shift) | later;
            return if way & COUNT_MASK == COUNT_MASK {
                (others, true)
            } else {
                (others << WAY_BITS | (way + 1), false)
            };
        }
    }
    (word << WAY_BITS | tag | 1, false)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The positions of the copies that earn an image.
    fn earning(tags: impl IntoIterator<Item = u64>) -> Vec<usize> {
        let mut word = 0;
        let is_earned = |tag| {
            let is_earned;
            (word, is_earned) = with_copy(word, tag << 4);
            is_earned
        };
        tags.into_iter().map(is_earned).enumerate().filter(|copy| copy.1).map(|copy| copy.0).collect()
    }

    #[test]
    fn every_fourth_copy_earns_an_image() {
        assert_eq!(earning([0; 9]), [3, 7]);
    }

    #[test]
    fn four_versions_in_turn_do_not_keep_each_other_cold() {
        assert_eq!(earning((0..16).map(|step| step % 4)), [12, 13, 14, 15]);
    }

    #[test]
    fn a_version_outlasts_others_that_are_read_once() {
        assert_eq!(earning([1, 2, 3, 4, 1, 5, 6, 7, 1, 8, 9, 10, 1]), [12]);
    }

    #[test]
    fn a_version_that_is_read_seldom_earns_nothing() {
        assert_eq!(earning((0..100).map(|step| step % 5)), []);
    }
}
