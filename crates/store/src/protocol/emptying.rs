//! Emptying a key space at one instant.
//!
//! One store begins a new *round*. From then on, the space's entries are *void* in each stripe that has not been swept
//! in that round. Readers pass over them, and whoever locks such a stripe sweeps it first. Once every stripe is swept
//! the round is closed, so that readers have only one word to look at.

use super::sync::AtomicU64;
use super::sync::Ordering::{AcqRel, Acquire, Relaxed, Release};

/// Twice the number of rounds, less one while the last is open.
#[derive(Default)]
#[repr(transparent)]
pub struct Emptying(AtomicU64);

#[derive(Clone, Copy)]
pub struct Round(u64);

/// The last round in which a stripe was swept.
#[derive(Default)]
#[repr(transparent)]
pub struct Swept(AtomicU64);

impl Emptying {
    pub fn begin(&self) {
        let _ = self.0.try_update(AcqRel, Relaxed, |word| Some((word + 1) | 1));
    }

    /// A reader asks before it looks for a key.
    #[inline(always)]
    pub fn open_round(&self) -> Option<Round> {
        let word = self.0.load(Acquire);
        (word % 2 == 1).then_some(Round(word))
    }

    /// For when every stripe has been seen swept. Does nothing if another round has begun.
    pub fn close(&self, round: Round) {
        let _ = self.0.compare_exchange(round.0, round.0 + 1, Release, Relaxed);
    }
}

impl Swept {
    /// Comes after the last void entry is unlinked. Needs the stripe's lock.
    pub fn set(&self, round: Round) {
        self.0.store(round.0, Release);
    }

    #[inline]
    pub fn covers(&self, round: Round) -> bool {
        self.0.load(Acquire) >= round.0
    }
}
