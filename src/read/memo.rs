//! The arrays and long strings that this request has read, by version: reading one again costs neither a pin nor a copy.
//!
//! A lent value is simply noted. A copied array is kept only once it is sealed, which costs about as much as copying
//! 16 KiB, so that is done when the copies of one version add up to so much.

use std::collections::VecDeque;

use hashbrown::HashTable;
use zm_store::MAX_PINS;

use super::sealed::Seal;
use super::trap;
use crate::value::Copied;
use crate::zend::{Scoped, Zval, runtime};

const MAX_ENTRIES: usize = MAX_PINS;
const SEALING_COST: usize = 16 << 10;
/// What a copy costs besides its bytes.
const COPY_OVERHEAD: usize = 512;
/// Sealed arrays from this size on have a budget of their own, so that they and the others do not push each other out.
const LARGE_BYTES: usize = 256 << 10;
const SMALL_BUDGET: usize = 8 << 20;
/// The budget for large arrays, or so many times the largest if that is more: an old version may still be in use.
const LARGE_BUDGET: usize = 32 << 20;
const LARGEST_COPIES: usize = 3;
/// Each budget takes no more than this fraction of `memory_limit`.
const MEMORY_LIMIT_SHARES: [usize; 2] = [16, 8];
/// Or this one, where a single array needs it.
const MAX_MEMORY_LIMIT_SHARE: usize = 4;
/// Seals that were still in use are looked at again, this many for each new small one, and all for a large one.
const SWEEP: usize = 4;

pub struct Memo(Scoped<State>);

/// One version of one key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Version {
    pub hash: u32,
    pub stamp: u64,
}

struct State {
    /// At most one version for each hash, so that a new version pushes out the old.
    entries: HashTable<Remembered>,
    /// The seals of forgotten arrays that the program still has. They stay in their budget.
    lingering: VecDeque<(Seal, Cost)>,
    /// By small and large.
    spent: [Cost; 2],
    hand: usize,
    /// `trap::writes` when the entries were last known to be as stored.
    writes: usize,
    is_open: bool,
}

struct Remembered {
    version: Version,
    is_used: bool,
    /// Null while `copied` is only being added up.
    value: Zval,
    /// None for a lent value.
    copy: Option<Box<Copy>>,
    copied: u32,
}

struct Copy {
    cost: Cost,
    seal: Option<Seal>,
}

#[derive(Clone, Copy)]
struct Cost {
    /// What counts toward `memory_limit`.
    heap: usize,
    total: usize,
    is_large: bool,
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
            lingering: VecDeque::new(),
            spent: [Cost::NONE; 2],
            hand: 0,
            writes: 0,
            is_open: false,
        }))
    }

    #[inline(always)]
    pub fn recall(&self, version: Version) -> Option<Zval> {
        self.0.with(|memo| {
            (memo.writes == trap::writes()).then_some(())?;
            memo.entries.find_mut(widen(version.hash), |entry| entry.version.hash == version.hash)?.share(version)
        })
    }

    #[inline]
    pub fn keep_lent(&self, version: Version, value: &Zval) {
        self.take_out(version);
        self.insert(Remembered { version, is_used: false, value: value.clone(), copy: None, copied: 0 });
    }

    pub fn keep_string(&self, version: Version, value: &Zval, len: usize) {
        let cost = Cost { heap: len, total: len, is_large: false };
        self.take_out(version);
        if self.make_room(cost, true) {
            self.insert_copy(version, value.clone(), Copy { cost, seal: None });
        }
    }

    /// Gives the copy's value, which it may have sealed and kept. `len` is that of its image.
    pub fn keep_array(&self, version: Version, copied: Copied, len: usize, segment_bytes: usize) -> Zval {
        let before = self.take_out(version);
        let so_far = before.saturating_add(u32::try_from(len + COPY_OVERHEAD).unwrap_or(u32::MAX));
        if so_far as usize >= SEALING_COST && self.0.borrow().is_open {
            let (heap, pages) = (copied.heap_bytes(), Seal::bytes_for(&copied));
            let cost = Cost { heap, total: heap + pages, is_large: heap + pages >= LARGE_BYTES };
            self.sweep(if cost.is_large { usize::MAX } else { SWEEP });
            // What has been read only once is not worth what has been read often.
            if self.make_room(cost, before != 0) {
                let (value, seal) = Seal::new(copied, pages, segment_bytes);
                if let Some((seal, is_sound)) = seal {
                    let kept = if is_sound { value.clone() } else { Zval::NULL };
                    self.insert_copy(version, kept, Copy { cost, seal: Some(seal) });
                }
                return value;
            }
        }
        self.insert(Remembered { version, is_used: false, value: Zval::NULL, copy: None, copied: so_far });
        copied.into_parts().0
    }

    pub fn open(&self) {
        self.0.with(|memo| (memo.is_open, memo.writes) = (true, trap::writes()));
    }

    /// Releases what it can while the request's memory is still there, and remembers nothing more.
    pub fn close(&self) {
        self.0.with(|memo| memo.is_open = false);
        self.forget_all();
    }

    /// For when no value of the request is used any more. What is left goes with the request's memory.
    pub fn abandon(&self) {
        self.0.with(|memo| {
            (memo.is_open, memo.spent) = (false, [Cost::NONE; 2]);
            memo.lingering.clear();
            if !memo.entries.is_empty() {
                memo.entries.drain().for_each(|entry| std::mem::forget(entry.value));
            }
        });
    }

    /// Forgets whatever version the key has here. Gives how much of this version had been copied.
    #[inline]
    fn take_out(&self, version: Version) -> u32 {
        if self.0.borrow().writes != trap::writes() {
            self.forget_all();
        }
        let Some(old) = self.0.with(|memo| memo.remove(version.hash)) else { return 0 };
        let copied = if old.version == version { old.copied } else { 0 };
        self.forget(old);
        copied
    }

    #[inline]
    fn insert(&self, entry: Remembered) {
        while let Some(evicted) = self.0.with(|memo| (memo.entries.len() >= MAX_ENTRIES).then(|| memo.evict(None))?) {
            self.forget(evicted);
        }
        let hash = widen(entry.version.hash);
        let refused = self.0.with(|memo| {
            if !memo.is_open {
                return Some(entry);
            }
            memo.entries.insert_unique(hash, entry, |entry| widen(entry.version.hash));
            None
        });
        if let Some(entry) = refused {
            self.forget(entry);
        }
    }

    fn insert_copy(&self, version: Version, value: Zval, copy: Copy) {
        self.0.with(|memo| memo.spend(copy.cost, usize::wrapping_add));
        self.insert(Remembered { version, is_used: false, value, copy: Some(Box::new(copy)), copied: 0 });
    }

    /// False if `cost` does not fit its budget.
    fn make_room(&self, cost: Cost, may_evict: bool) -> bool {
        let class = usize::from(cost.is_large);
        let total = if cost.is_large {
            LARGE_BUDGET.max(self.0.borrow().largest().total.max(cost.total) * LARGEST_COPIES)
        } else {
            SMALL_BUDGET
        };
        let heap = runtime::memory_limit().map_or(total, |limit| {
            let needed = if cost.is_large { self.0.borrow().largest().heap.max(cost.heap) * 2 } else { 0 };
            (limit / MEMORY_LIMIT_SHARES[class]).max(needed.min(limit / MAX_MEMORY_LIMIT_SHARE))
        });
        let fits = |spent: Cost| spent.total + cost.total <= total && spent.heap + cost.heap <= heap;
        while !fits(self.0.borrow().spent[class]) {
            let evicted =
                self.0.with(|memo| (may_evict && fits(Cost::NONE)).then(|| memo.evict(Some(cost.is_large)))?);
            let Some(evicted) = evicted else { return false };
            self.forget(evicted);
        }
        true
    }

    #[inline(never)]
    fn forget_all(&self) {
        let mut entries = self.0.with(|memo| {
            memo.writes = trap::writes();
            std::mem::take(&mut memo.entries)
        });
        if !entries.is_empty() {
            entries.drain().for_each(|entry| self.forget(entry));
        }
        // Keeps the table's memory for the next request.
        self.0.with(|memo| memo.entries.is_empty().then(|| memo.entries = entries));
    }

    #[inline]
    fn forget(&self, Remembered { value, copy, .. }: Remembered) {
        drop(value);
        match copy.map(|copy| *copy) {
            Some(Copy { cost, seal: Some(seal) }) => self.release(seal, cost),
            Some(Copy { cost, seal: None }) => self.0.with(|memo| memo.spend(cost, usize::wrapping_sub)),
            None => {}
        }
    }

    fn release(&self, mut seal: Seal, cost: Cost) {
        let before = seal.array_count();
        let is_free = seal.release();
        self.0.with(|memo| memo.spend(cost, usize::wrapping_sub));
        if !is_free {
            // A program that keeps one row of each version must not keep the whole of each in the budget.
            let heap = cost.heap * seal.array_count() / before;
            let total = if seal.array_count() == before { cost.total } else { heap + seal.shrink() };
            let cost = Cost { heap, total, ..cost };
            self.0.with(|memo| {
                memo.spend(cost, usize::wrapping_add);
                memo.lingering.push_back((seal, cost));
            });
        }
    }

    fn sweep(&self, most: usize) {
        let count = self.0.borrow().lingering.len().min(most);
        for _ in 0..count {
            if let Some((seal, cost)) = self.0.with(|memo| memo.lingering.pop_front()) {
                self.release(seal, cost);
            }
        }
    }
}

impl Cost {
    const NONE: Self = Self { heap: 0, total: 0, is_large: false };
}

impl Remembered {
    #[inline(always)]
    fn share(&mut self, version: Version) -> Option<Zval> {
        (self.version == version && !self.value.is_null()).then(|| {
            self.is_used = true;
            self.value.clone()
        })
    }
}

impl State {
    #[inline]
    fn remove(&mut self, hash: u32) -> Option<Remembered> {
        Some(self.entries.find_entry(widen(hash), |entry| entry.version.hash == hash).ok()?.remove().0)
    }

    fn spend(&mut self, cost: Cost, change: fn(usize, usize) -> usize) {
        let spent = &mut self.spent[usize::from(cost.is_large)];
        (spent.heap, spent.total) = (change(spent.heap, cost.heap), change(spent.total, cost.total));
    }

    fn largest(&self) -> Cost {
        self.entries
            .iter()
            .filter_map(|entry| Some(entry.copy.as_ref()?.cost))
            .max_by_key(|cost| cost.total)
            .unwrap_or(Cost::NONE)
    }

    /// Turns a clock over the entries, or over the copies of one budget. What was recalled since the hand last passed is
    /// spared once.
    fn evict(&mut self, is_large: Option<bool>) -> Option<Remembered> {
        let buckets = self.entries.num_buckets();
        for _ in 0..2 * buckets {
            self.hand = (self.hand + 1) % buckets;
            if let Some(entry) = self.entries.get_bucket_mut(self.hand)
                && (is_large.is_none() || entry.copy.as_ref().map(|copy| copy.cost.is_large) == is_large)
                && !std::mem::take(&mut entry.is_used)
            {
                let hash = entry.version.hash;
                return self.remove(hash);
            }
        }
        None
    }
}
