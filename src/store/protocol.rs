//! Every memory ordering that lock-free readers rely on. `tests/loom.rs` checks this very file.
//!
//! A writer builds an entry aside, links it with one store, and advances the bucket's version before the space of
//! an unlinked entry is reused. A reader that finds the version unchanged has therefore read whole entries.

use super::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};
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

    #[inline]
    pub fn version(self) -> u32 {
        (self.0 >> 32) as u32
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

/// The entries that one process has lent out. Only that process adds to it.
#[repr(C)]
pub struct PinList<const N: usize> {
    len: AtomicU32,
    entries: [AtomicU32; N],
}

impl<const N: usize> Default for PinList<N> {
    fn default() -> Self {
        Self { len: AtomicU32::new(0), entries: std::array::from_fn(|_| AtomicU32::new(0)) }
    }
}

impl<const N: usize> PinList<N> {
    /// Pins `entry` if there is room and it is `still_linked` once the pin can be seen.
    #[inline]
    pub fn pin(&self, entry: u32, still_linked: impl FnOnce() -> bool) -> bool {
        let len = self.len.load(Relaxed);
        let Some(place) = self.entries.get(len as usize) else { return false };
        place.store(entry, Release);
        self.len.store(len + 1, Release);
        // Pairs with `before_reading_pins`: the writer sees this pin, or this reader sees the unlinking.
        fence(SeqCst);
        let linked = still_linked();
        if !linked {
            self.len.store(len, Release);
        }
        linked
    }

    pub fn clear(&self) {
        self.len.store(0, Release);
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().take(self.len.load(Acquire) as usize).map(|entry| entry.load(Acquire))
    }
}

/// Stands between unlinking an entry and asking who has pinned it.
#[inline]
pub fn before_reading_pins() {
    fence(SeqCst);
}
