//! The strings that a packed value has so far, by their bytes.
//!
//! Finding them is most of the work of a write, and a general hash table takes twice as long over it. This one has open
//! addresses and is never cleared: ids only rise, and a place is free if its id is from before the present value.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::ends::{self, Ends, Text};

/// Each value starts with so many places, which stay in the processor's cache.
const FIRST_PLACES: usize = 256;
const GROWTH: usize = 4;

pub struct WrittenStrings {
    places: Vec<WrittenString>,
    /// The present value uses the places up to this one. At most half of them are taken.
    mask: usize,
    first_id: u64,
    next_id: u64,
    /// Keys can come from a visitor, who could choose them to share any hash that is known, such as PHP's.
    hasher: DefaultHashBuilder,
    seeds: [u64; 2],
}

#[derive(Clone, Copy, Default)]
pub struct WrittenString {
    pub id: u64,
    len: usize,
    /// A short string's `Ends`. For a longer one, its hash and where it starts in the packed bytes.
    words: [u64; 2],
}

impl WrittenString {
    #[inline(always)]
    pub fn is(&self, text: Text, packed: &[u8]) -> bool {
        self.len == text.bytes.len()
            && if self.len <= ends::WHOLE_BYTES {
                self.words == text.ends().0
            } else {
                packed[self.words[1] as usize..][..self.len] == *text.bytes
            }
    }
}

impl Default for WrittenStrings {
    fn default() -> Self {
        let hasher = DefaultHashBuilder::default();
        let seeds = [0, 1].map(|number| hasher.hash_one(number));
        let places = vec![WrittenString::default(); FIRST_PLACES];
        Self { places, mask: FIRST_PLACES - 1, first_id: 1, next_id: 1, hasher, seeds }
    }
}

impl WrittenStrings {
    #[inline]
    pub fn clear(&mut self) {
        self.mask = FIRST_PLACES - 1;
        self.first_id = self.next_id;
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.next_id - self.first_id) as usize
    }

    /// Counts from 0 in each value.
    #[inline(always)]
    pub fn number_of(&self, string: &WrittenString) -> u64 {
        string.id - self.first_id
    }

    pub fn capacity_bytes(&self) -> usize {
        self.places.capacity() * size_of::<WrittenString>()
    }

    /// Also tells whether the string is new. It has then been added to `packed`, after what `announce` put there.
    #[inline(always)]
    pub fn find_or_write(
        &mut self,
        text: Text,
        packed: &mut Vec<u8>,
        announce: impl FnOnce(&mut Vec<u8>),
    ) -> (WrittenString, bool) {
        let bytes = text.bytes;
        let is_short = bytes.len() <= ends::WHOLE_BYTES;
        let words = if is_short { text.ends().0 } else { [self.hash_of_long(bytes), 0] };
        let mut new = WrittenString { id: self.next_id, len: bytes.len(), words };
        let place = self.place_of(&new, |old| {
            old.words[0] == words[0]
                && old.len == bytes.len()
                && if is_short { old.words[1] == words[1] } else { old.is(text, packed) }
        });
        if self.places[place].id >= self.first_id {
            return (self.places[place], false);
        }
        announce(packed);
        if is_short {
            Ends(words).append_to(packed, bytes.len());
        } else {
            new.words[1] = packed.len() as u64;
            packed.extend_from_slice(bytes);
        }
        self.places[place] = new;
        self.next_id += 1;
        if self.len() > self.mask / 2 {
            self.grow();
        }
        (new, true)
    }

    /// The place that has the string, or else a free one for it.
    #[inline(always)]
    fn place_of(&self, string: &WrittenString, is_it: impl Fn(&WrittenString) -> bool) -> usize {
        let [first, last] = string.words;
        let product = u128::from(first ^ self.seeds[0]) * u128::from(last ^ self.seeds[1]);
        let hash = if string.len <= ends::WHOLE_BYTES { product as u64 ^ (product >> 64) as u64 } else { first };
        // The high bits of a product depend on all of its factor.
        let mut place = (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & self.mask;
        while self.places[place].id >= self.first_id && !is_it(&self.places[place]) {
            place = (place + 1) & self.mask;
        }
        place
    }

    #[inline(never)]
    fn hash_of_long(&self, bytes: &[u8]) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        std::hash::Hasher::write(&mut hasher, bytes);
        std::hash::Hasher::finish(&hasher)
    }

    #[cold]
    fn grow(&mut self) {
        let mut taken = Vec::with_capacity(self.len());
        for place in self.places[..=self.mask].iter_mut().filter(|place| place.id >= self.first_id) {
            taken.push(std::mem::take(place));
        }
        let len = (self.mask + 1) * GROWTH;
        self.places.resize(len.max(self.places.len()), WrittenString::default());
        self.mask = len - 1;
        for string in taken {
            let place = self.place_of(&string, |_| false);
            self.places[place] = string;
        }
    }
}
