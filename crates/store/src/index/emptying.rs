//! Emptying `Space::TOGETHER` at one instant, by the protocol of `protocol::emptying`.

use super::Index;
use super::stripe::Stripe;
use crate::crash;
use crate::error::WriteError;
use crate::protocol::Round;
use crate::space::Space;

impl Index {
    /// Makes every entry of the space void. Their room comes back as the stripes are swept.
    pub fn begin_emptying(&self) {
        crash::point();
        self.tables.emptying.begin();
        crash::point();
    }

    #[inline(always)]
    pub fn is_emptying(&self) -> bool {
        self.tables.emptying.open_round().is_some()
    }

    /// Whether what `stripe` has of `space` no longer counts.
    #[inline(always)]
    pub(super) fn is_void(&self, space: Space, stripe: usize) -> bool {
        space == Space::TOGETHER && self.round_to_sweep(stripe).is_some()
    }

    #[inline(always)]
    pub(super) fn round_to_sweep(&self, stripe: usize) -> Option<Round> {
        self.tables.emptying.open_round().filter(|&round| !self.tables.stripes[stripe].swept.covers(round))
    }

    /// Sweeps one stripe that is not busy. False if there is none.
    pub fn sweep_some_void(&self) -> bool {
        // Locking a stripe sweeps it.
        let has_swept = self.void_stripes().any(|stripe| self.try_lock_stripe(stripe).is_some());
        self.close_if_swept();
        has_swept
    }

    /// Sweeps every stripe, but for those that a stopped process has locked.
    pub fn finish_emptying(&self) {
        for stripe in self.void_stripes() {
            drop(self.lock_stripe_briefly(stripe));
        }
        self.close_if_swept();
    }

    fn void_stripes(&self) -> impl Iterator<Item = usize> {
        (0..self.stripe_count()).filter(|&stripe| self.round_to_sweep(stripe).is_some())
    }

    fn close_if_swept(&self) {
        if let Some(round) = self.tables.emptying.open_round()
            && self.tables.stripes.iter().all(|stripe| stripe.swept.covers(round))
        {
            crash::point();
            self.tables.emptying.close(round);
        }
    }

    /// Removes the void entries of a stripe that has just been locked.
    pub(super) fn sweep_void(&self, number: usize, stripe: &Stripe) -> Result<(), WriteError> {
        let Some(round) = self.round_to_sweep(number) else { return Ok(()) };
        if self.stripe_has(number, Space::TOGETHER) {
            for bucket in self.buckets_of(number) {
                stripe.remove_where(bucket, |entry| entry.label().space() == Space::TOGETHER)?;
            }
        }
        crash::point();
        self.tables.stripes[number].swept.set(round);
        Ok(())
    }
}
