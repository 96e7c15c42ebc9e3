//! Figures about the table, gathered without locks.

use std::sync::atomic::Ordering::Relaxed;

use super::Store;
use crate::room::ApcuStats;
use crate::space::Space;
use crate::units::Units;

#[derive(Clone, Copy, Debug, Default)]
pub struct SpaceStats {
    /// Includes expired entries whose space has not been needed yet.
    pub entries: u64,
    pub bytes: u64,
    pub hits: u64,
    pub misses: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub total_bytes: u64,
    pub free_bytes: u64,
    /// What entries can take: the total less the index and the other tables.
    pub heap_bytes: u64,
    /// Replaced entries that requests are still using.
    pub held_back_bytes: u64,
    pub evictions: u64,
    pub expirations: u64,
    /// How often APCu's space was emptied to make room, and when it last was, in Unix seconds.
    pub expunges: u64,
    pub last_expunge_time: Option<u64>,
    pub failed_writes: u64,
    pub recoveries: u64,
    pub processes: u64,
    pub max_processes: u64,
    /// In the order of `Space::ALL`.
    pub spaces: [SpaceStats; Space::COUNT],
}

fn bytes(size: Units) -> u64 {
    size.in_bytes().0 as u64
}

impl Store {
    #[must_use]
    pub fn stats(&self) -> Stats {
        let index = &self.index;
        let room = &self.room;
        Stats {
            total_bytes: self.size() as u64,
            free_bytes: self.free_bytes(),
            heap_bytes: bytes(index.heap().size()),
            held_back_bytes: bytes(index.retired().held_back()),
            evictions: room.evictions(),
            expirations: room.expirations(),
            expunges: room.epoch().expunges(),
            last_expunge_time: room.epoch().last_expunge_time(),
            failed_writes: self.header.failed_writes.load(Relaxed),
            recoveries: index.repairs() + index.heap().repairs() + room.repairs(),
            processes: self.members().count() as u64,
            max_processes: self.members().capacity() as u64,
            spaces: Space::ALL.map(|space| self.space_stats(space)),
        }
    }

    #[must_use]
    pub fn free_bytes(&self) -> u64 {
        bytes(self.index.heap().free_size())
    }

    /// What is free, has expired, or would be evicted first. With many entries, the last two are estimated.
    #[must_use]
    pub fn available_bytes(&self) -> u64 {
        bytes(self.room.available(&self.index))
    }

    #[must_use]
    pub fn space_stats(&self, space: Space) -> SpaceStats {
        let usage = self.index.usage_of(space);
        let reads = |is_hit| self.members().counters().map(|counters| counters.reads(space, is_hit)).sum();
        SpaceStats { entries: usage.entries.into(), bytes: bytes(usage.size), hits: reads(true), misses: reads(false) }
    }

    #[must_use]
    pub fn apcu_stats(&self) -> ApcuStats {
        self.room.epoch().stats(&self.index, self.header.creation_time.load(Relaxed))
    }

    #[must_use]
    pub fn bucket_count(&self) -> usize {
        self.index.bucket_count()
    }

    /// Also for writes that a caller refuses before they reach the store.
    pub fn note_failed_write(&self) {
        self.header.failed_writes.fetch_add(1, Relaxed);
    }
}
