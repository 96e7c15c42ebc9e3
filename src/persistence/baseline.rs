//! Digests of each key as the table and the file last agreed on it, which tell later who has changed it.
//! They take 24 bytes of the table for each saved key.

use std::hash::{Hash, Hasher};

use rapidhash::quality::RapidHasher;
use zm_store::{Space, Store, WriteError};

use super::format::{Record, Records};
use super::shared::{Number, Text};

/// Left free for locks and the other records.
const MARGIN_BYTES: u64 = 64 << 10;

/// The digests of a key, of the table's record and of the file's. The last two differ for a record that is only in the file.
type Row = [u64; 3];
const KEY: usize = 0;
const IN_TABLE: usize = 1;
const IN_FILE: usize = 2;

#[derive(Default)]
pub struct Baseline {
    rows: Vec<Row>,
}

pub fn digest(of: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = RapidHasher::new(0);
    of.hash(&mut hasher);
    hasher.finish()
}

/// Zero for none.
pub fn record_digest(name: &str, record: Option<&Record>) -> u64 {
    record.map_or(0, |record| digest(&(name, record)))
}

pub fn sum(records: &Records) -> u64 {
    records.iter().map(|(name, record)| record_digest(name, Some(record))).fold(0, u64::wrapping_add)
}

impl Baseline {
    /// None if there was no room for it.
    pub fn read(store: &Store) -> Option<Self> {
        if !Number::IsLoaded.is_set(store) {
            return Some(Self::default());
        }
        let bytes = Text::Baseline.get(store)?;
        let (rows, _) = bytes.as_chunks::<{ size_of::<Row>() }>();
        Some(Self { rows: rows.iter().map(|row| bytemuck::pod_read_unaligned(row)).collect() })
    }

    /// Takes the room for one before a load fills the table.
    pub fn reserve(store: &Store, keys: usize) -> Result<(), WriteError> {
        Self { rows: vec![Row::default(); keys] }.keep(store)
    }

    pub fn add(&mut self, name: &str, in_table: u64, in_file: u64) {
        if in_table != 0 || in_file != 0 {
            self.rows.push([digest(name), in_table, in_file]);
        }
    }

    /// The table's digest and the file's. For a baseline that was read.
    pub fn of(&self, name: &str) -> (u64, u64) {
        let found = self.rows.binary_search_by_key(&digest(name), |row| row[KEY]);
        found.map_or((0, 0), |index| (self.rows[index][IN_TABLE], self.rows[index][IN_FILE]))
    }

    /// `file_bytes` is the digest of the file that it describes.
    pub fn commit(mut self, store: &Store, file_bytes: u64) -> Result<(), WriteError> {
        self.rows.sort_unstable();
        self.keep(store)?;
        let sum = |column: usize| self.rows.iter().map(|row| row[column]).fold(0, u64::wrapping_add);
        Number::TableSum.set(store, sum(IN_TABLE))?;
        Number::FileSum.set(store, sum(IN_FILE))?;
        zm_store::crash::point();
        Number::FileBytes.set(store, file_bytes)?;
        Number::PendingBytes.set(store, 0)?;
        Number::IsLoaded.set(store, 1)
    }

    /// Saving goes on without it when the table is full.
    fn keep(&self, store: &Store) -> Result<(), WriteError> {
        let bytes: &[u8] = bytemuck::cast_slice(&self.rows);
        let has_room = || {
            let stats = store.stats();
            let spaces = Space::all().zip(stats.spaces).filter(|(space, _)| !space.is_cache());
            spaces.map(|(_, space)| space.bytes).sum::<u64>() + bytes.len() as u64 + MARGIN_BYTES <= stats.heap_bytes
        };
        if has_room() && Text::Baseline.set(store, bytes).is_ok() {
            return Ok(());
        }
        let is_no_larger = Text::Baseline.get(store).is_some_and(|old| old.len() >= bytes.len());
        Text::Baseline.clear(store)?;
        if is_no_larger || has_room() {
            let _ = Text::Baseline.set(store, bytes);
        }
        Ok(())
    }
}
