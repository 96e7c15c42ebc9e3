//! Copies of the short strings that are read again and again.
//!
//! Copying one is cheap, so this has to be cheaper: one slot for each hash, and a string is kept only when it is seen
//! there for the second time. A run of keys that are each read once then costs next to nothing.

use crate::zend::{Local, Zval};

const SLOTS: usize = 2048;

static TABLE: Local<Table> = Local::new(Table { slots: [const { Slot::EMPTY }; SLOTS], filled: Vec::new() });

struct Table {
    slots: [Slot; SLOTS],
    /// The slots that have a string, so that a request which kept none has none to look at.
    filled: Vec<u16>,
}

struct Slot {
    kept: Option<Kept>,
    /// A digest of the last string that was read here and not found.
    candidate: u32,
}

struct Kept {
    hash: u32,
    stamp: u64,
    text: Zval,
}

impl Slot {
    const EMPTY: Self = Self { kept: None, candidate: 0 };
}

#[inline(always)]
pub fn recall(hash: u32, stamp: u64) -> Option<Zval> {
    TABLE.with(|table| {
        let kept = table.slots[hash as usize % SLOTS].kept.as_ref()?;
        (kept.stamp == stamp && kept.hash == hash).then(|| kept.text.clone())
    })
}

#[inline]
pub fn offer(hash: u32, stamp: u64, text: &Zval) {
    let (index, candidate) = (hash as usize % SLOTS, hash ^ stamp as u32);
    let displaced = TABLE.with(|table| {
        let slot = &mut table.slots[index];
        if std::mem::replace(&mut slot.candidate, candidate) != candidate {
            return None;
        }
        if slot.kept.is_none() {
            table.filled.push(index as u16);
        }
        slot.kept.replace(Kept { hash, stamp, text: text.clone() })
    });
    drop(displaced);
}

/// While the request's memory is still there.
pub fn release_all() {
    while let Some(kept) = take_one() {
        drop(kept);
    }
}

/// For what was kept after `release_all`: it goes with the request's memory.
pub fn abandon() {
    std::iter::from_fn(take_one).for_each(std::mem::forget);
}

fn take_one() -> Option<Kept> {
    TABLE.with(|table| table.slots[usize::from(table.filled.pop()?)].kept.take())
}
