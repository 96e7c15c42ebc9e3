//! Finding expired entries that nobody reads. Each group of buckets records its earliest deadline.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::layout::GROUP_BUCKETS;
use crate::room::Janitor;
use crate::{Deadline, Store, clock};

/// Looking through this many groups may be done once a millisecond.
const GROUPS_PER_MS: usize = 2048;

/// Guarded by the janitor's lock.
#[repr(C)]
pub(crate) struct ExpiryState {
    next_group: AtomicU64,
    /// When the last search that found nothing began.
    clean_at_ms: AtomicU64,
}

impl Store {
    /// Needs the stripe's lock, and comes before the entry is linked. Zero stands for no deadline.
    #[inline]
    pub(crate) fn note_deadline(&self, bucket: usize, deadline: Deadline) {
        if let Some(ms) = deadline.unix_ms() {
            let earliest = &self.earliest[bucket / GROUP_BUCKETS];
            if !is_due(earliest, ms) {
                earliest.store(ms, Relaxed);
            }
        }
    }
}

#[inline]
pub(crate) fn is_due(earliest: &AtomicU64, ms: u64) -> bool {
    earliest.load(Relaxed).wrapping_sub(1) < ms
}

impl Janitor<'_> {
    /// As `expire_thoroughly`, but trusts a search that found nothing a moment ago.
    pub fn expire_some(&self) -> bool {
        let pause = (self.store.earliest.len() / GROUPS_PER_MS).max(1) as u64;
        clock::now_ms().abs_diff(self.state.expiry.clean_at_ms.load(Relaxed)) >= pause && self.expire_thoroughly()
    }

    /// Removes a few expired entries. False if there is none.
    pub fn expire_thoroughly(&self) -> bool {
        let (state, groups, now) = (&self.state.expiry, self.store.earliest, clock::now_ms());
        let start = state.next_group.load(Relaxed) as usize;
        for group in (start..groups.len()).chain(0..start) {
            if is_due(&groups[group], now) && self.sweep(group, now) {
                state.next_group.store(group as u64 + 1, Relaxed);
                return true;
            }
        }
        state.clean_at_ms.store(now, Relaxed);
        false
    }

    fn sweep(&self, group: usize, now: u64) -> bool {
        let (store, first) = (self.store, group * GROUP_BUCKETS);
        let Some(stripe) = store.try_lock_stripe(first >> store.stripe_shift) else { return false };
        let (mut earliest, mut expired) = (Deadline::NEVER, 0);
        let swept = (first..first + GROUP_BUCKETS).try_for_each(|bucket| {
            let has_expired = |entry: crate::entry::Entry| {
                let deadline = entry.form().deadline();
                if deadline.0 > now {
                    earliest = earliest.min(deadline);
                }
                deadline.0 <= now
            };
            stripe.remove_where(bucket, has_expired).map(|removed| expired += removed)
        });
        if swept.is_ok() {
            store.earliest[group].store(earliest.unix_ms().unwrap_or(0), Relaxed);
        }
        store.header.events.expirations.fetch_add(expired, Relaxed);
        expired != 0
    }
}
