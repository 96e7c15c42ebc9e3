//! The figures that APCu gives, and clearing the cache, which starts them afresh.
//!
//! Reads are not counted for each entry, so an entry is described as if nobody had read it.

use std::collections::BTreeMap;

use zm_store::{Listed, Store};

use crate::apcu::deploys;
use crate::apcu::entries::Entries;
use crate::apcu::stamps::Stamps;
use crate::request;
use crate::space;
use crate::zend::{Call, OwnedArray, PhpResult, Zval, ini, runtime};

pub const TTL_SETTING: &str = "apc.ttl";

#[expect(clippy::unnecessary_wraps, reason = "as every handler")]
pub fn clear_cache(_: &Call) -> PhpResult<bool> {
    deploys::note_clear();
    if let Some(entries) = Entries::open() {
        entries.store.clear_together();
        request::reader().forget_removed(entries.store);
    }
    Ok(true)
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
    let epoch = store.epoch_stats();
    let stats = store.space_stats(space::APCU);
    let ttl = String::from_utf8_lossy(&ini::setting(TTL_SETTING)).trim().parse().unwrap_or(0_i64);
    let mut info = map([
        ("num_slots", (store.bucket_count() as u64).into()),
        ("ttl", ttl.into()),
        ("num_hits", float(epoch.hits)),
        ("num_misses", float(epoch.misses)),
        ("num_inserts", float(epoch.inserts)),
        ("num_entries", stats.entries.into()),
        ("cleanups", zero()),
        ("defragmentations", zero()),
        ("expunges", epoch.expunges.into()),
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
    let mut rows = OwnedArray::new();
    let mut by_slot = BTreeMap::<usize, u64>::new();
    store.list(space::APCU, |entry| {
        rows.push(row(entry));
        *by_slot.entry(store.key(space::APCU, entry.name).hash() as usize % store.bucket_count()).or_default() += 1;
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

/// The whole table, with what is available as one block.
pub fn sma_info(call: &Call) -> PhpResult {
    let is_limited = call.optional(0, Call::bool)?.unwrap_or(false);
    let Some(Entries { store, .. }) = Entries::open() else {
        return refuse("No APC SMA info available.  Perhaps APC is disabled via apc.enabled?");
    };
    let size = store.size() as u64;
    let available = store.available_bytes();
    let mut info = map([("num_seg", 1_i64.into()), ("seg_size", float(size)), ("avail_mem", float(available))]);
    if !is_limited {
        let list_of = |element| OwnedArray::from_iter([element]);
        info.set("block_lists", list_of(list_of(map([("size", available), ("offset", size - available)]))));
    }
    Ok(info.into())
}

fn refuse(complaint: &str) -> PhpResult {
    runtime::warn_as_function(complaint).map(|()| false.into())
}

fn map(fields: impl IntoIterator<Item = (impl AsRef<[u8]>, impl Into<Zval>)>) -> OwnedArray {
    let mut array = OwnedArray::new();
    for (name, value) in fields {
        array.set(name, value);
    }
    array
}

fn zero() -> Zval {
    0_i64.into()
}

#[allow(clippy::cast_precision_loss, reason = "APCu gives these as floats")]
fn float(count: u64) -> Zval {
    (count as f64).into()
}
