//! The figures that APCu gives, and clearing the cache, which starts them afresh.
//!
//! Readers write nothing shared, so an entry is described as if nobody had read it.

use std::collections::BTreeMap;

use zm_store::{Body, Deadline, Key, Listed, Space, Store, Value};

use super::entries::Entries;
use super::stamps::Stamps;
use crate::value::stored::tag;
use crate::zend::{Call, OwnedArray, PhpResult, Zval, ini, runtime};

pub const TTL_SETTING: &str = "apc.ttl";

/// The table's own counters never go back, since `Status` exports them. So a clearing records where they stood.
struct Epoch {
    start_time: u64,
    /// Hits, misses and inserts.
    counters: [u64; 3],
}

impl Epoch {
    fn key(store: &Store) -> Key<'static> {
        store.key(Space::Meta, b"apcu_clear_cache")
    }

    fn last(store: &Store) -> Self {
        match store.snapshot(&Self::key(store)).as_ref().map(zm_store::Snapshot::words) {
            Some(&[start_time, hits, misses, inserts]) => Self { start_time, counters: [hits, misses, inserts] },
            _ => Self { start_time: store.creation_time(), counters: [0; 3] },
        }
    }

    fn begin(entries: Entries) {
        let (store, [hits, misses, inserts]) = (entries.store, counters(entries.store));
        let words = [entries.now().cast_unsigned(), hits, misses, inserts];
        let record = Value { tag: tag::SHORT_STRING, body: Body::Bytes(bytemuck::cast_slice(&words)) };
        let _ = store.set(&Self::key(store), record, Deadline::NEVER);
    }
}

fn counters(store: &Store) -> [u64; 3] {
    let stats = store.space_stats(Space::Apcu);
    [stats.hits, stats.misses, store.inserts()]
}

#[expect(clippy::unnecessary_wraps, reason = "as every handler")]
pub fn clear_cache(_: &Call) -> PhpResult<bool> {
    Ok(Entries::open().is_none_or(|entries| {
        let is_cleared = entries.store.remove_all(Space::Apcu, |_, _| true).is_ok();
        Epoch::begin(entries);
        is_cleared
    }))
}

pub fn key_info(call: &Call) -> PhpResult<Option<OwnedArray>> {
    let name = call.string(0)?;
    let entry = Entries::open().and_then(|entries| entries.store.describe(&entries.key(name)));
    Ok(entry.map(|entry| Stamps::from(entry.note)).map(|Stamps { created, modified, ttl }| {
        map([
            ("hits", 0),
            ("access_time", created),
            ("mtime", modified),
            ("creation_time", created),
            ("deletion_time", 0),
            ("ttl", ttl),
            ("refs", 0_i64),
        ])
    }))
}

pub fn cache_info(call: &Call) -> PhpResult {
    let is_limited = call.optional(0, Call::bool)?.unwrap_or(false);
    let Some(Entries { store, .. }) = Entries::open() else {
        return refuse("No APC info available.  Perhaps APC is not enabled? Check apc.enabled in your ini file");
    };
    let (epoch, now, stats) = (Epoch::last(store), counters(store), store.space_stats(Space::Apcu));
    let [hits, misses, inserts] = [0, 1, 2].map(|index| float(now[index].saturating_sub(epoch.counters[index])));
    let ttl = String::from_utf8_lossy(&ini::setting(TTL_SETTING)).trim().parse().unwrap_or(0_i64);
    let mut info = map([
        ("num_slots", (store.bucket_count() as u64).into()),
        ("ttl", ttl.into()),
        ("num_hits", hits),
        ("num_misses", misses),
        ("num_inserts", inserts),
        ("num_entries", stats.entries.into()),
        ("cleanups", zero()),
        ("defragmentations", zero()),
        ("expunges", zero()),
        ("start_time", epoch.start_time.into()),
        ("mem_size", float(stats.bytes)),
        ("memory_type", "mmap".into()),
    ]);
    if !is_limited {
        add_lists(store, &mut info);
    }
    Ok(info.into())
}

fn add_lists(store: &Store, info: &mut OwnedArray) {
    let (mut rows, mut by_slot) = (OwnedArray::new(), BTreeMap::<usize, u64>::new());
    store.list(Space::Apcu, |entry| {
        rows.push(row(entry));
        *by_slot.entry(store.key(Space::Apcu, entry.name).hash() as usize % store.bucket_count()).or_default() += 1;
    });
    info.set("cache_list", rows);
    info.set("deleted_list", Zval::empty_array());
    info.set("slot_distribution", map(by_slot.into_iter().map(|(slot, count)| (slot.to_string(), count))));
}

fn row(entry: Listed) -> OwnedArray {
    let Stamps { created, modified, ttl } = entry.note.into();
    map([
        ("info", entry.name.into()),
        ("ttl", ttl.into()),
        ("num_hits", float(0)),
        ("mtime", modified.into()),
        ("creation_time", created.into()),
        ("deletion_time", zero()),
        ("access_time", created.into()),
        ("ref_count", zero()),
        ("mem_size", (entry.bytes as u64).into()),
    ])
}

/// The whole table, with what is free as one block.
pub fn sma_info(call: &Call) -> PhpResult {
    let is_limited = call.optional(0, Call::bool)?.unwrap_or(false);
    let Some(Entries { store, .. }) = Entries::open() else {
        return refuse("No APC SMA info available.  Perhaps APC is disabled via apc.enabled?");
    };
    let (size, free) = (store.size() as u64, store.free_bytes());
    let mut info = map([("num_seg", 1_i64.into()), ("seg_size", float(size)), ("avail_mem", float(free))]);
    if !is_limited {
        let list_of = |element| OwnedArray::from_iter([element]);
        info.set("block_lists", list_of(list_of(map([("size", free), ("offset", size - free)]))));
    }
    Ok(info.into())
}

fn refuse(complaint: &str) -> PhpResult {
    runtime::warn_as_function(complaint).map(|()| false.into())
}

fn map(fields: impl IntoIterator<Item = (impl AsRef<[u8]>, impl Into<Zval>)>) -> OwnedArray {
    let mut array = OwnedArray::new();
    fields.into_iter().for_each(|(name, value)| array.set(name, value));
    array
}

fn zero() -> Zval {
    0_i64.into()
}

#[allow(clippy::cast_precision_loss, reason = "APCu gives these as floats")]
fn float(count: u64) -> Zval {
    (count as f64).into()
}
