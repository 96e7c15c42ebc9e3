//! Figures about the table, gathered without locks.

use std::sync::atomic::Ordering::Relaxed;

use super::Store;
use super::epoch::EpochStats;
use crate::index::{Key, Rank, Value, size_for};
use crate::room::Need;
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
    /// How often `Space::TOGETHER` was emptied to make room, and when it last was, in Unix seconds.
    pub expunges: u64,
    pub last_expunge_time: Option<u64>,
    pub failed_writes: u64,
    pub recoveries: u64,
    pub processes: u64,
    pub max_processes: u64,
    /// By `Space::index`.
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
            evictions: room.evictions.load(Relaxed),
            expirations: room.expirations.load(Relaxed),
            expunges: self.header.epoch.expunges(),
            last_expunge_time: self.header.epoch.last_expunge_time(),
            failed_writes: self.header.failed_writes.load(Relaxed),
            recoveries: index.repairs() + index.heap().repairs() + room.repairs(),
            processes: self.members().count() as u64,
            max_processes: self.members().capacity() as u64,
            spaces: std::array::from_fn(|index| self.space_stats(Space::at(index))),
        }
    }

    #[must_use]
    pub fn free_bytes(&self) -> u64 {
        bytes(self.index.heap().free_size())
    }

    /// What more state could take, if all cache gave way.
    #[must_use]
    pub fn room_for_state(&self) -> u64 {
        let index = &self.index;
        let reserve = Need::new(index, Space::COUNTED, Units::ZERO).reserve;
        bytes((index.heap().free_size() + index.usage(Rank::Held).size).saturating_sub(reserve))
    }

    /// What an entry would take.
    #[must_use]
    pub fn entry_bytes(&self, key: &Key, value: &Value) -> usize {
        size_for(key, value).in_bytes().0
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
    pub fn epoch_stats(&self) -> EpochStats {
        self.header.epoch.stats(&self.index, self.header.creation_time.load(Relaxed))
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
