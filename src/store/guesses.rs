//! Where keys were last found. In a table too large for the processor's caches a read waits for memory twice, for the
//! bucket and then for the entry. With a guess it waits for both at once.

use crate::{Found, Key, Store, prefetch};

const SLOTS: usize = 1 << 18;

/// Private to a process, and only ever prefetched, so a wrong guess does no harm.
pub struct Guesses {
    /// An entry's position, and in the bits that no position needs, those of its key's hash.
    slots: Box<[u32; SLOTS]>,
    hash_bits: u32,
}

impl Guesses {
    /// # Panics
    /// Never: the vector has the array's length.
    #[must_use]
    pub fn new(store: &Store) -> Self {
        let slots = vec![0; SLOTS].try_into().expect("the lengths agree");
        Self { slots, hash_bits: !(store.heap_end.next_power_of_two() - 1) }
    }

    #[inline(always)]
    pub fn prefetch(&self, store: &Store, key: &Key) {
        let at = self.slots[key.hash() as usize % SLOTS] ^ (key.hash() & self.hash_bits);
        // A branch that is mispredicted here would hold up the bucket's load.
        let at = std::hint::select_unpredictable(at & self.hash_bits == 0, at, 0);
        store.prefetch_entry(at, prefetch::to_read);
    }

    #[inline(always)]
    pub fn note(&mut self, key: &Key, found: &Found) {
        self.slots[key.hash() as usize % SLOTS] = found.entry.at | (key.hash() & self.hash_bits);
    }
}
