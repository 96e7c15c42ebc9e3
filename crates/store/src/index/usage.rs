//! What each stripe's entries amount to, by space and by rank.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::entry::Entry;
use super::rank::Rank;
use crate::space::Space;
use crate::units::{SharedUnits, Units};

/// What some entries amount to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Usage {
    pub entries: u32,
    pub size: Units,
}

#[repr(C)]
struct SharedUsage {
    entries: AtomicU32,
    size: SharedUnits,
}

/// Changed under the stripe's lock. Without that, two of its figures may be of different moments.
#[repr(C)]
pub(super) struct Tally {
    spaces: [SharedUsage; Space::COUNT],
    guarded: SharedUsage,
    held: SharedUsage,
}

/// A tally that is worked out from the entries.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Recount {
    spaces: [Usage; Space::COUNT],
    guarded: Usage,
    held: Usage,
}

impl Tally {
    #[inline]
    pub fn of_space(&self, space: Space) -> Usage {
        self.spaces[space.index()].get()
    }

    /// The entries of `rank` and below.
    pub fn up_to(&self, rank: Rank) -> Usage {
        let spaces = Space::all().filter(|space| space.is_cache() || rank == Rank::State);
        let all: Usage = spaces.map(|space| self.of_space(space)).sum();
        match rank {
            Rank::Image => self.of_space(Space::IMAGE),
            Rank::Plain => all.less(self.held.get()).less(self.guarded.get()),
            Rank::Guarded => all.less(self.held.get()),
            Rank::Held | Rank::State => all,
        }
    }

    /// Both entries are of `space`.
    #[inline(always)]
    pub fn replace(&self, space: Space, removed: Option<Entry>, added: Option<Entry>) {
        let before = removed.map_or_default(Usage::of);
        let after = added.map_or_default(Usage::of);
        let rank_before = removed.map(|entry| Rank::of(space, entry.form()));
        let rank_after = added.map(|entry| Rank::of(space, entry.form()));
        if before.size == after.size && rank_before == rank_after {
            return;
        }
        let usage = &self.spaces[space.index()];
        usage.set((usage.get() + after).less(before));
        if let Some(usage) = self.of_rank(rank_after) {
            usage.set(usage.get() + after);
        }
        if let Some(usage) = self.of_rank(rank_before) {
            usage.set(usage.get().less(before));
        }
    }

    #[inline]
    fn of_rank(&self, rank: Option<Rank>) -> Option<&SharedUsage> {
        match rank? {
            Rank::Guarded => Some(&self.guarded),
            Rank::Held => Some(&self.held),
            Rank::Image | Rank::Plain | Rank::State => None,
        }
    }

    pub fn get(&self) -> Recount {
        let spaces = self.spaces.each_ref().map(SharedUsage::get);
        Recount { spaces, guarded: self.guarded.get(), held: self.held.get() }
    }

    pub fn set(&self, recount: &Recount) {
        for (recorded, found) in self.spaces.iter().zip(recount.spaces) {
            recorded.set(found);
        }
        self.guarded.set(recount.guarded);
        self.held.set(recount.held);
    }
}

impl Recount {
    pub fn add(&mut self, entry: Entry) {
        let usage = Usage::of(entry);
        self.spaces[entry.label().space().index()] += usage;
        match entry.rank() {
            Rank::Guarded => self.guarded += usage,
            Rank::Held => self.held += usage,
            Rank::Image | Rank::Plain | Rank::State => {}
        }
    }
}

impl SharedUsage {
    #[inline]
    fn get(&self) -> Usage {
        Usage { entries: self.entries.load(Relaxed), size: self.size.get() }
    }

    #[inline]
    fn set(&self, usage: Usage) {
        self.entries.store(usage.entries, Relaxed);
        self.size.set(usage.size);
    }
}

impl Usage {
    #[inline]
    fn of(entry: Entry) -> Self {
        Self { entries: 1, size: entry.size() }
    }

    #[inline]
    pub(super) fn less(self, other: Self) -> Self {
        Self { entries: self.entries.saturating_sub(other.entries), size: self.size.saturating_sub(other.size) }
    }
}

impl std::ops::Add for Usage {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { entries: self.entries + other.entries, size: self.size + other.size }
    }
}

impl std::ops::AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Usage {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), std::ops::Add::add)
    }
}
