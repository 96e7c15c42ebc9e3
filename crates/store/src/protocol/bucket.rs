//! The read protocol, a sequence lock for each bucket.
//!
//! A writer builds an entry aside, links it with one store, and advances the bucket's version before the space of an
//! unlinked entry is reused. A reader loads the bucket, walks the chain, copies what it needs, and loads the bucket
//! again. If the word is the same, it has read whole entries; otherwise it starts over.
//!
//! The version has 32 bits. A reader would be fooled only if exactly a multiple of 2³² writes to that bucket fell between
//! its two loads.

use super::sync::Ordering::{Acquire, Relaxed, Release};
use super::sync::{AtomicU32, AtomicU64, fence};

/// The first entry of a chain (low half) and a version (high half).
#[derive(Default)]
#[repr(transparent)]
pub struct Bucket(AtomicU64);

/// A bucket as a reader first saw it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Seen(u64);

impl Seen {
    #[inline]
    pub fn first(self) -> u32 {
        self.0 as u32
    }
}

impl Bucket {
    #[inline]
    pub fn begin_read(&self) -> Seen {
        Seen(self.0.load(Acquire))
    }

    /// Whether all that was read since `begin_read` is to be trusted.
    #[inline]
    pub fn is_unchanged(&self, seen: Seen) -> bool {
        fence(Acquire);
        self.0.load(Relaxed) == seen.0
    }

    /// Points the link after `previous` (the bucket itself for `None`) at `entry`. Needs the stripe's lock.
    #[inline]
    pub fn link(&self, previous: Option<&AtomicU32>, entry: u32, between_steps: impl Fn()) {
        let word = self.0.load(Relaxed);
        let first = previous.map_or(entry, |link| {
            link.store(entry, Release);
            between_steps();
            word as u32
        });
        self.0.store((word >> 32).wrapping_add(1) << 32 | u64::from(first), Release);
        // Whatever reuses the unlinked entry's space comes after the new version.
        fence(Release);
    }
}

#[inline]
pub fn follow(link: &AtomicU32) -> u32 {
    link.load(Acquire)
}
