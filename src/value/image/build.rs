//! Building an image. Equal strings are stored once.

use super::{ARRAY_HEAD_WORDS, MIN_TABLE_SIZE, PACKED, STATIC_KEYS, STRING_HEAD_WORDS, code, immutable, string_head};

const FIRST_STRING_SLOTS: usize = 128;
/// Strings made to collide are stored again rather than searched for.
const STRING_PROBES: usize = 8;

/// A value as an array holds it.
#[derive(Clone, Copy)]
pub struct Element {
    payload: u64,
    code: u64,
}

#[derive(Clone, Copy, Default)]
pub struct StringRef {
    position: usize,
    hash: u64,
}

/// An array that is waiting for its elements: exactly as many as it was opened with, under distinct keys.
pub struct OpenArray {
    start: usize,
    first: usize,
    /// Zero for a vector.
    hash_slots: usize,
    filled: usize,
}

impl Element {
    pub const NULL: Self = Self { payload: 0, code: code::NULL as u64 };

    /// For the codes up to `FLOAT`.
    #[inline]
    pub fn scalar(code: u8, payload: u64) -> Self {
        assert!(code <= code::FLOAT);
        Self { payload: if code < code::INT { 0 } else { payload }, code: code.into() }
    }
}

impl From<StringRef> for Element {
    #[inline]
    fn from(string: StringRef) -> Self {
        Self { payload: string.position as u64 * 8, code: code::STRING.into() }
    }
}

impl From<OpenArray> for Element {
    #[inline]
    fn from(array: OpenArray) -> Self {
        Self { payload: array.start as u64 * 8, code: code::ARRAY.into() }
    }
}

#[derive(Default)]
pub struct Builder {
    /// Never shrinks, so that only the first `len` words are the image and none has to be cleared.
    words: Vec<u64>,
    len: usize,
    /// An open-addressed table of the strings' positions.
    strings: Vec<u32>,
    string_count: usize,
}

impl Builder {
    /// Starts an image, whose first array must be opened next.
    pub fn start(&mut self) {
        self.len = 0;
        self.extend(1)[0] = 0;
        self.strings.clear();
        self.strings.resize(FIRST_STRING_SLOTS, 0);
        self.string_count = 0;
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words[..self.len])
    }

    /// Adds `count` words, all of which the caller has to write.
    #[inline(always)]
    fn extend(&mut self, count: usize) -> &mut [u64] {
        let (start, end) = (self.len, self.len + count);
        if end > self.words.len() {
            self.grow(end);
        }
        self.len = end;
        &mut self.words[start..end]
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.words.resize(len.next_multiple_of(512), 0);
    }

    pub fn capacity_bytes(&self) -> usize {
        self.words.capacity() * 8
    }

    /// A vector has the keys 0, 1, 2 and so on. `next_key` is what `$array[] =` would use, `i64::MIN` for "0, so far".
    #[inline(always)]
    pub fn open_array(&mut self, len: usize, is_vector: bool, next_key: i64) -> OpenArray {
        let (start, table_size) = (self.len, super::table_size(len));
        let (flags, hash_words, width) =
            if is_vector { (STATIC_KEYS | PACKED, 1, 2) } else { (STATIC_KEYS, table_size, 4) };
        let first = start + ARRAY_HEAD_WORDS + hash_words;
        let mask = u64::from((hash_words as u32 * 2).wrapping_neg());
        let (head, rest) = self.extend(first - start + len * width).split_at_mut(ARRAY_HEAD_WORDS);
        // An empty hash slot is all ones. The usual sizes are spelled out, so that they need no call.
        match hash_words {
            1 => rest[0] = u64::MAX,
            MIN_TABLE_SIZE => rest[..MIN_TABLE_SIZE].fill(u64::MAX),
            _ => rest[..hash_words].fill(u64::MAX),
        }
        head.copy_from_slice(&[
            immutable(code::ARRAY),
            mask << 32 | flags,
            first as u64 * 8,
            (len as u64) << 32 | len as u64,
            table_size as u64,
            next_key.cast_unsigned(),
            0,
        ]);
        OpenArray { start, first, hash_slots: if is_vector { 0 } else { hash_words * 2 }, filled: 0 }
    }

    pub fn list(&mut self, elements: &[Element]) -> Element {
        let mut list = self.open_array(elements.len(), true, elements.len().cast_signed() as i64);
        for &element in elements {
            self.put_at_int(&mut list, 0, element);
        }
        list.into()
    }

    /// A vector ignores the key.
    #[inline(always)]
    pub fn put_at_int(&mut self, array: &mut OpenArray, key: i64, element: Element) {
        if array.hash_slots == 0 {
            let at = array.first + array.filled * 2;
            self.words[at..at + 2].copy_from_slice(&[element.payload, element.code]);
            array.filled += 1;
        } else {
            self.put_in_bucket(array, key.cast_unsigned(), 0, element);
        }
    }

    /// The key must not be one that PHP would make an int.
    #[inline(always)]
    pub fn put_at_string(&mut self, array: &mut OpenArray, key: StringRef, element: Element) {
        self.put_in_bucket(array, key.hash, key.position as u64 * 8, element);
    }

    #[inline(always)]
    fn put_in_bucket(&mut self, array: &mut OpenArray, hash: u64, key: u64, element: Element) {
        let slot = array.first * 2 - array.hash_slots + (hash as usize & (array.hash_slots - 1));
        let next = std::mem::replace(&mut bytemuck::cast_slice_mut(&mut self.words)[slot], array.filled as u32);
        let at = array.first + array.filled * 4;
        self.words[at..at + 4].copy_from_slice(&[element.payload, u64::from(next) << 32 | element.code, hash, key]);
        array.filled += 1;
    }

    /// `hash` is the engine's hash of `bytes`.
    #[inline(always)]
    pub fn string(&mut self, bytes: &[u8], hash: u64) -> StringRef {
        let mut free_slot = None;
        for slot in probes(hash, self.strings.len()) {
            let position = self.strings[slot] as usize;
            if position == 0 {
                free_slot = Some(slot);
                break;
            }
            if self.words[position + 1] == hash && super::read::string_at(&self.words, position) == bytes {
                return StringRef { position, hash };
            }
        }
        self.append_string(bytes, hash, free_slot)
    }

    #[inline]
    fn append_string(&mut self, bytes: &[u8], hash: u64, slot: Option<usize>) -> StringRef {
        let (position, (whole, tail)) = (self.len, bytes.as_chunks::<8>());
        let (head, text) = self.extend(STRING_HEAD_WORDS + whole.len() + 1).split_at_mut(STRING_HEAD_WORDS);
        head.copy_from_slice(&string_head(bytes.len(), hash));
        text[whole.len()] = padded(tail);
        match whole {
            [] => {}
            [only] => text[0] = u64::from_le_bytes(*only),
            _ => bytemuck::cast_slice_mut(&mut text[..whole.len()]).copy_from_slice(whole),
        }
        if let (Some(slot), Ok(position)) = (slot, u32::try_from(position)) {
            self.strings[slot] = position;
            self.string_count += 1;
            if self.string_count * 2 > self.strings.len() {
                self.grow_strings();
            }
        }
        StringRef { position, hash }
    }

    #[cold]
    fn grow_strings(&mut self) {
        let slots = self.strings.len() * 4;
        for position in
            std::mem::replace(&mut self.strings, vec![0; slots]).into_iter().filter(|&position| position != 0)
        {
            if let Some(slot) = probes(self.words[position as usize + 1], slots).find(|&slot| self.strings[slot] == 0) {
                self.strings[slot] = position;
            }
        }
    }
}

/// Fewer than eight bytes as a word, whose remaining zeros terminate the string.
#[inline]
fn padded(tail: &[u8]) -> u64 {
    match (tail.first_chunk(), tail.last_chunk()) {
        (Some(&first), Some(&last)) => {
            u64::from(u32::from_le_bytes(first)) | u64::from(u32::from_le_bytes(last)) << (8 * (tail.len() - 4))
        }
        _ => tail.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// The engine's hash is weak in its low bits, so it is mixed first.
#[inline]
fn probes(hash: u64, slots: usize) -> impl Iterator<Item = usize> {
    let first = (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
    (first..first + STRING_PROBES).map(move |slot| slot & (slots - 1))
}
