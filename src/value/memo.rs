//! The arrays and long strings that this request has read, by version: reading one again costs neither a pin nor a copy.

use hashbrown::HashTable;

use crate::zend::{Local, Zval, runtime};

const MAX_ENTRIES: usize = 4096;
const MAX_BYTES: usize = 8 << 20;
/// The memo counts toward `memory_limit`, so it takes no more than this fraction of it.
const MEMORY_LIMIT_SHARE: usize = 16;

static MEMO: Local<Memo> = Local::new(Memo { entries: HashTable::new(), bytes: 0, hand: 0, is_open: false });

struct Memo {
    /// At most one version for each hash, so that a new version pushes out the old.
    entries: HashTable<Remembered>,
    bytes: usize,
    hand: usize,
    is_open: bool,
}

struct Remembered {
    hash: u32,
    is_used: bool,
    stamp: u64,
    bytes: usize,
    value: Zval,
}

/// The table looks at both ends of a 64-bit hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline(always)]
pub fn recall(hash: u32, stamp: u64) -> Option<Zval> {
    MEMO.with(|memo| memo.entries.find_mut(widen(hash), |entry| entry.hash == hash)?.share(hash, stamp))
}

/// Where the value lies, until the memo changes.
pub fn place_of(hash: u32) -> u16 {
    MEMO.with(|memo| memo.entries.find_bucket_index(widen(hash), |entry| entry.hash == hash)).unwrap_or(0) as u16
}

/// As `recall`, but looks in one place only.
#[inline(always)]
pub fn recall_at(place: u16, hash: u32, stamp: u64) -> Option<Zval> {
    MEMO.with(
        #[inline(always)]
        |memo| memo.entries.get_bucket_mut(place.into())?.share(hash, stamp),
    )
}

/// `bytes` is what keeping the value costs in PHP memory.
pub fn remember(hash: u32, stamp: u64, value: &Zval, bytes: usize) {
    let budget = runtime::memory_limit().map_or(MAX_BYTES, |limit| MAX_BYTES.min(limit / MEMORY_LIMIT_SHARE));
    drop(MEMO.with(|memo| memo.remove(hash)));
    if bytes > budget || !MEMO.with(|memo| memo.is_open) {
        return;
    }
    while let Some(evicted) = MEMO.with(|memo| memo.evict_down_to(budget - bytes)) {
        drop(evicted);
    }
    let entry = Remembered { hash, is_used: false, stamp, bytes, value: value.clone() };
    MEMO.with(|memo| {
        memo.bytes += bytes;
        memo.entries.insert_unique(widen(hash), entry, |entry| widen(entry.hash));
    });
}

pub fn open() {
    MEMO.with(|memo| memo.is_open = true);
}

/// Releases everything while the request's memory is still there, and remembers nothing more.
pub fn close() {
    let mut entries = MEMO.with(|memo| {
        (memo.is_open, memo.bytes) = (false, 0);
        std::mem::take(&mut memo.entries)
    });
    entries.clear();
    MEMO.with(|memo| memo.entries = entries);
}

/// For a request that ended without `close`, as a fatal error in another extension's shutdown makes it do.
pub fn abandon() {
    MEMO.with(|memo| {
        (memo.is_open, memo.bytes) = (false, 0);
        if !memo.entries.is_empty() {
            memo.entries.drain().for_each(std::mem::forget);
        }
    });
}

impl Remembered {
    #[inline(always)]
    fn share(&mut self, hash: u32, stamp: u64) -> Option<Zval> {
        (self.hash == hash && self.stamp == stamp).then(|| {
            self.is_used = true;
            self.value.clone()
        })
    }
}

impl Memo {
    fn remove(&mut self, hash: u32) -> Option<Remembered> {
        let (entry, _) = self.entries.find_entry(widen(hash), |entry| entry.hash == hash).ok()?.remove();
        self.bytes -= entry.bytes;
        Some(entry)
    }

    /// One step of a clock: what was recalled since the hand last passed is spared once.
    fn evict_down_to(&mut self, bytes: usize) -> Option<Remembered> {
        while self.bytes > bytes || self.entries.len() >= MAX_ENTRIES {
            self.hand = (self.hand + 1) % self.entries.num_buckets();
            if let Some(entry) = self.entries.get_bucket_mut(self.hand)
                && !std::mem::take(&mut entry.is_used)
            {
                let hash = entry.hash;
                return self.remove(hash);
            }
        }
        None
    }
}
