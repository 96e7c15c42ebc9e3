//! Removing expired entries that nobody reads, one group of buckets at a time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Janitor;
use crate::clock::{self, Deadline};
use crate::index::{Entry, GROUP_BUCKETS};

/// Looking through this many groups may be done once a millisecond.
const GROUPS_PER_MS: usize = 2048;

/// Guarded by the janitor's lock.
#[repr(C)]
pub(super) struct Expiry {
    next_group: AtomicU64,
    /// When the last search that found nothing began.
    clean_at_ms: AtomicU64,
}

impl Janitor<'_> {
    /// As `expire_thoroughly`, but trusts a search that found nothing, for a moment or until the next deadline.
    pub(super) fn expire_some(&self) -> bool {
        let deadlines = self.index.deadlines();
        let now = clock::now_ms();
        let pause = (deadlines.groups() / GROUPS_PER_MS).max(1) as u64;
        if !deadlines.is_any_due(now) || now.abs_diff(self.room.expiry.clean_at_ms.load(Relaxed)) < pause {
            return false;
        }
        let has_expired = self.expire_thoroughly();
        if !has_expired {
            deadlines.renew_earliest(now);
        }
        has_expired
    }

    /// Removes a few expired entries. False if there is none.
    pub fn expire_thoroughly(&self) -> bool {
        let state = self.room.expiry;
        let deadlines = self.index.deadlines();
        let now = clock::now_ms();
        let start = state.next_group.load(Relaxed) as usize;
        for group in (start..deadlines.groups()).chain(0..start) {
            if deadlines.is_due(group, now) && self.sweep(group, now) {
                state.next_group.store(group as u64 + 1, Relaxed);
                return true;
            }
        }
        state.clean_at_ms.store(now, Relaxed);
        false
    }

    fn sweep(&self, group: usize, now: u64) -> bool {
        let index = self.index;
        let buckets = group * GROUP_BUCKETS..(group + 1) * GROUP_BUCKETS;
        let Some(stripe) = index.try_lock_stripe(index.stripe_of(buckets.start)) else { return false };
        for bucket in buckets.clone() {
            index.prefetch_entry(index.first_in(bucket), crate::prefetch::to_read);
        }
        let mut earliest = Deadline::NEVER;
        let mut expired = 0;
        let mut is_swept = true;
        for bucket in buckets {
            let has_expired = |entry: Entry| {
                let deadline = entry.form().deadline();
                if deadline.0 > now {
                    earliest = earliest.min(deadline);
                }
                deadline.0 <= now
            };
            let Ok(removed) = stripe.remove_where(bucket, has_expired) else {
                is_swept = false;
                break;
            };
            expired += removed;
        }
        if is_swept {
            index.deadlines().set(group, earliest);
        }
        self.room.note_expirations(expired);
        expired != 0
    }
}
