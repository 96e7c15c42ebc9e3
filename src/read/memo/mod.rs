//! The hot forms and long strings that a process reads often, by version: reading one again costs no copy.
//!
//! `policy` chooses them, within the `budget`. An array is kept only under a `seal`.

mod budget;
mod plots;
mod policy;
mod seal;

use std::collections::VecDeque;

use budget::{Budget, Cost, Size};
use hashbrown::HashTable;
use plots::Fields;
use policy::{Claim, Moment, Policy};
use seal::{Parts, Seal};
use zm_store::{Store, Version};

use super::trap;
use crate::zend::{Scoped, Zval, runtime};

/// A newcomer gives up after finding so many entries that it may not push out.
const SEARCH_PLACES: usize = 2;
/// Until an array is unpacked, this fraction of it is taken to be strings and heads.
const HEAP_SHARE: usize = 4;
/// Seals that were still in use are looked at again, this many for each new small one, and all for a large one.
const SWEEP: usize = 4;
/// Another process may have removed a key. After so many reads, all large entries and so many others are checked.
const READS_BETWEEN_CHECKS: u32 = 1024;
const CHECKED_PLACES: usize = 16;

pub struct Memo(Scoped<State>);

struct State {
    /// At most one version for each hash, so that a new version pushes out the old.
    entries: HashTable<Remembered>,
    /// Those of the entries that are large.
    large: Vec<(Version, Cost)>,
    fields: Fields,
    reads: u32,
    /// The seals of forgotten arrays that the program still has. They stay in their budget.
    lingering: VecDeque<(Seal, Size, Cost)>,
    budget: Budget,
    policy: Policy,
    /// Where the search for what to push out goes on.
    hand: usize,
    /// `trap::writes` when the entries were last known to be as stored.
    writes: usize,
    is_open: bool,
}

struct Remembered {
    version: Version,
    last_read: Moment,
    value: Zval,
    price: Box<Price>,
}

struct Price {
    size: Size,
    cost: Cost,
    seal: Option<Seal>,
}

/// The table looks at both ends of a 64-bit hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Memo {
    pub const fn new() -> Self {
        Self(Scoped::new(State {
            entries: HashTable::new(),
            large: Vec::new(),
            fields: Fields::new(),
            reads: 0,
            lingering: VecDeque::new(),
            budget: Budget::EMPTY,
            policy: Policy::new(),
            hand: 0,
            writes: 0,
            is_open: false,
        }))
    }

    /// Asks for the memory that a read of the key will need here, so that it arrives together with the table's.
    #[inline(always)]
    pub fn begin_read(&self, store: &Store, hash: u32) {
        let reads = self.0.with(|memo| {
            memo.policy.prefetch(hash);
            if let Some(entry) = memo.entries.find(widen(hash), |entry| entry.version.hash == hash) {
                entry.value.prefetch_count();
            }
            memo.reads = memo.reads.wrapping_add(1);
            memo.reads
        });
        if reads.is_multiple_of(READS_BETWEEN_CHECKS) {
            self.forget_removed(store, CHECKED_PLACES);
        }
    }

    /// Forgets the versions that the table has lost, among the large entries and the next so many `places`.
    #[inline(never)]
    pub fn forget_removed(&self, store: &Store, places: usize) {
        let versions: Vec<_> = self.0.with(|memo| {
            let buckets = memo.entries.num_buckets();
            let first = (memo.reads / READS_BETWEEN_CHECKS) as usize * CHECKED_PLACES;
            let entries = (0..places.min(buckets)).filter_map(|step| memo.entries.get_bucket((first + step) % buckets));
            entries.map(|entry| entry.version).chain(memo.large.iter().map(|&(version, _)| version)).collect()
        });
        for version in versions.into_iter().filter(|&version| !store.has_version(version)) {
            self.forget_outdated(version.hash);
        }
        self.sweep(SWEEP, Size::Small);
    }

    /// For a key that has no entry.
    #[inline(always)]
    pub fn forget_key(&self, hash: u32) {
        if self.0.borrow().entries.find(widen(hash), |entry| entry.version.hash == hash).is_some() {
            self.forget_outdated(hash);
        }
    }

    /// Comes first in each read. Forgets another version of the key.
    #[inline(always)]
    pub fn recall(&self, version: Version) -> Option<Zval> {
        let recalled = self.0.with(|memo| {
            let now = memo.policy.tick();
            let entry = memo.entries.find_mut(widen(version.hash), |entry| entry.version.hash == version.hash)?;
            entry.last_read = now;
            Some((entry.version == version && memo.writes == trap::writes()).then(|| entry.value.clone()))
        })?;
        if recalled.is_none() {
            self.forget_outdated(version.hash);
        }
        recalled
    }

    /// Whether a string that is being copied is to be kept. If so, there is room for it.
    #[inline]
    pub fn admits_string(&self, version: Version, len: usize) -> bool {
        let claim = self.0.with(|memo| if memo.is_open { memo.policy.note_string(version) } else { None });
        claim.is_some_and(|claim| self.make_room(claim, Size::Small, Cost { heap: len, total: len }))
    }

    pub fn keep_string(&self, version: Version, string: &Zval, len: usize) {
        self.insert(version, string, Price { size: Size::Small, cost: Cost { heap: len, total: len }, seal: None });
    }

    /// As `admits_string`, for an array that takes about so many bytes.
    #[inline]
    pub fn admits_array(&self, version: Version, bytes: usize) -> bool {
        let claim = self.0.with(|memo| if memo.is_open { memo.policy.note_array(version, bytes) } else { None });
        claim.is_some_and(|claim| self.make_room_for_array(claim, bytes))
    }

    /// # Safety
    /// `array` has just been unpacked, and nobody else has seen it.
    #[inline(never)]
    pub unsafe fn keep_array(&self, version: Version, array: &Zval, bytes: usize, segment_bytes: usize) {
        let parts = Parts::of(array);
        let size = Size::of_array(bytes);
        let cost = Cost { heap: parts.heap_bytes, total: parts.heap_bytes + parts.page_bytes };
        // Room was made by the estimate, which does not tell how much of it will be in PHP's memory.
        if !self.0.with(|memo| memo.budget.has_room(size, Cost { total: 0, ..cost }, memo.limit(size, cost))) {
            return;
        }
        // SAFETY: the caller's promise.
        let seal = self.0.with(|memo| unsafe { Seal::new(parts, &mut memo.fields, segment_bytes) });
        let Some((seal, is_sound)) = seal else { return };
        if is_sound {
            self.insert(version, array, Price { size, cost, seal: Some(seal) });
        } else {
            self.release(seal, size, cost);
            self.forget_all();
        }
    }

    pub fn open(&self) {
        self.0.with(|memo| {
            memo.is_open = true;
            memo.writes = trap::writes();
        });
    }

    /// Releases what it can while the request's memory is still there, and remembers nothing more.
    pub fn close(&self) {
        if self.0.with(|memo| std::mem::take(&mut memo.is_open)) {
            self.forget_all();
        }
    }

    /// For when no value of the request is used any more. What is left goes with the request's memory.
    pub fn abandon(&self) {
        self.0.with(|memo| {
            memo.is_open = false;
            memo.budget = Budget::EMPTY;
            memo.large.clear();
            memo.lingering.clear();
            memo.policy.forget_candidates();
            if !memo.entries.is_empty() {
                for entry in memo.entries.drain() {
                    std::mem::forget(entry.value);
                }
            }
        });
    }

    fn insert(&self, version: Version, value: &Zval, price: Price) {
        // A destructor may have read the key meanwhile.
        self.forget_outdated(version.hash);
        let value = value.clone();
        self.0.with(|memo| {
            memo.budget.spend(price.size, price.cost);
            if price.size == Size::Large {
                memo.large.push((version, price.cost));
            }
            let entry = Remembered { version, last_read: memo.policy.now(), value, price: Box::new(price) };
            memo.entries.insert_unique(widen(version.hash), entry, |entry| widen(entry.version.hash));
        });
    }

    #[inline(never)]
    fn make_room_for_array(&self, claim: Claim, bytes: usize) -> bool {
        let size = Size::of_array(bytes);
        self.sweep(if size == Size::Large { usize::MAX } else { SWEEP }, size);
        self.make_room(claim, size, Cost { heap: bytes / HEAP_SHARE, total: bytes })
    }

    /// Pushes out what `claim` beats, until `cost` fits its budget. False if it does not.
    #[inline(never)]
    fn make_room(&self, claim: Claim, size: Size, cost: Cost) -> bool {
        let limit = self.0.with(|memo| memo.limit(size, cost));
        if !cost.is_within(limit) {
            return false;
        }
        let mut places = SEARCH_PLACES;
        while !self.0.borrow().budget.has_room(size, cost, limit) {
            let Some(beaten) = self.0.with(|memo| memo.take_beaten(claim, size, &mut places)) else { return false };
            self.forget(beaten);
        }
        true
    }

    /// Forgets the key's version, or everything if a remembered array has been written to.
    #[inline(never)]
    fn forget_outdated(&self, hash: u32) {
        if self.0.borrow().writes != trap::writes() {
            return self.forget_all();
        }
        let old = self.0.with(|memo| {
            Some(memo.entries.find_entry(widen(hash), |entry| entry.version.hash == hash).ok()?.remove().0)
        });
        if let Some(old) = old {
            self.forget(old);
        }
    }

    fn forget_all(&self) {
        let entries = self.0.with(|memo| {
            memo.writes = trap::writes();
            std::mem::take(&mut memo.entries)
        });
        for entry in entries {
            self.forget(entry);
        }
    }

    fn forget(&self, Remembered { version, value, price, .. }: Remembered) {
        drop(value);
        self.0.with(|memo| {
            memo.budget.refund(price.size, price.cost);
            memo.large.retain(|&(other, _)| other != version);
        });
        if let Some(seal) = price.seal {
            self.release(seal, price.size, price.cost);
        }
    }

    /// What the program still has of it goes back into the budget.
    fn release(&self, mut seal: Seal, size: Size, cost: Cost) {
        let before = seal.array_count();
        if seal.release() {
            return;
        }
        // A program that keeps one row of each version must not keep the whole of each in the budget.
        let heap = cost.heap * seal.array_count() / before;
        let total = if seal.array_count() == before { cost.total } else { heap + seal.shrink() };
        self.0.with(|memo| {
            memo.budget.spend(size, Cost { heap, total });
            memo.lingering.push_back((seal, size, Cost { heap, total }));
        });
    }

    /// Going through a large seal takes long. While the program holds it, that is worth it only for a large `newcomer`.
    fn sweep(&self, most: usize, newcomer: Size) {
        let count = self.0.borrow().lingering.len().min(most);
        for _ in 0..count {
            let Some((seal, size, cost)) = self.0.with(|memo| memo.lingering.pop_front()) else { return };
            if (size, newcomer) == (Size::Large, Size::Small) && seal.is_held() {
                self.0.with(|memo| memo.lingering.push_back((seal, size, cost)));
            } else {
                self.0.with(|memo| memo.budget.refund(size, cost));
                self.release(seal, size, cost);
            }
        }
    }
}

impl State {
    fn limit(&self, size: Size, newcomer: Cost) -> Cost {
        let largest = match size {
            Size::Small => newcomer,
            Size::Large => self.large.iter().map(|&(_, cost)| cost).fold(newcomer, Cost::max),
        };
        Cost::limit(size, largest, runtime::memory_limit())
    }

    /// Turns a hand over the entries of `size`, until it has found one that `claim` beats or has spared `places`.
    fn take_beaten(&mut self, claim: Claim, size: Size, places: &mut usize) -> Option<Remembered> {
        let buckets = self.entries.num_buckets();
        for _ in 0..buckets {
            if *places == 0 {
                break;
            }
            self.hand = (self.hand + 1) % buckets;
            let Ok(entry) = self.entries.get_bucket_entry(self.hand) else { continue };
            if entry.get().price.size != size {
                continue;
            }
            if claim.beats(entry.get().last_read) {
                return Some(entry.remove().0);
            }
            *places -= 1;
        }
        None
    }
}
