//! One bit for each bucket tells that it may have an image, so that images can be found without reading every entry.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::segment::Carver;

const WORD_BUCKETS: usize = u64::BITS as usize;

/// A word changes only under its stripe's lock.
pub struct ImageHints(&'static [AtomicU64]);

impl ImageHints {
    pub(super) fn carve(carver: &mut Carver, buckets: usize) -> Self {
        // SAFETY: these are atomics.
        Self(unsafe { carver.many(buckets / WORD_BUCKETS) })
    }

    pub(super) fn has(&self, bucket: usize) -> bool {
        self.0[bucket / WORD_BUCKETS].load(Relaxed) & bit_of(bucket) != 0
    }

    /// Comes before the image is linked.
    pub(super) fn set(&self, bucket: usize) {
        let word = &self.0[bucket / WORD_BUCKETS];
        word.store(word.load(Relaxed) | bit_of(bucket), Relaxed);
    }

    pub(super) fn clear(&self, bucket: usize) {
        let word = &self.0[bucket / WORD_BUCKETS];
        word.store(word.load(Relaxed) & !bit_of(bucket), Relaxed);
    }

    /// The buckets that have a hint, from `start` on and then those before it.
    pub fn one_turn(&self, start: usize) -> impl Iterator<Item = usize> {
        let first = start / WORD_BUCKETS;
        let before_start = bit_of(start) - 1;
        (0..=self.0.len()).flat_map(move |step| {
            let number = (first + step) % self.0.len();
            let wanted = match step {
                0 => !before_start,
                _ if step == self.0.len() => before_start,
                _ => u64::MAX,
            };
            set_bits(self.0[number].load(Relaxed) & wanted).map(move |bit| number * WORD_BUCKETS + bit)
        })
    }
}

fn bit_of(bucket: usize) -> u64 {
    1 << (bucket % WORD_BUCKETS)
}

fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_visits_each_hint_once_wherever_it_starts() {
        let hints = ImageHints(Box::leak(Box::new([const { AtomicU64::new(0) }; 3])));
        for bucket in [0, 63, 64, 70, 100, 191] {
            hints.set(bucket);
        }
        hints.clear(100);
        let turn = |start| hints.one_turn(start).collect::<Vec<_>>();
        assert_eq!(turn(0), [0, 63, 64, 70, 191]);
        assert_eq!(turn(65), [70, 191, 0, 63, 64]);
        assert_eq!(turn(191), [191, 0, 63, 64, 70]);
        assert_eq!(turn(192), turn(0));
    }
}
