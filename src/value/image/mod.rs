//! Arrays and strings in the engine's own layout, flagged immutable as opcache's are, so that PHP can use them where they lie.
//!
//! An image is a run of 64-bit words: the address that its pointers assume for it, then its arrays and strings one
//! after another, the outermost array first. Nothing here calls the engine.

mod build;
mod check;

pub use build::build;
pub use check::check;

use crate::value::packed::{code, table_size};

/// The position of the outermost array.
pub const ROOT: usize = 1;
pub const STRING_HEAD_WORDS: usize = 3;
pub const ARRAY_HEAD_WORDS: usize = 7;
/// The word of an array's head that points to its elements.
pub const DATA_POINTER: usize = 2;
/// Its flags and, in the high half, the negated number of its hash slots.
const FLAGS_AND_MASK: usize = 1;
const COUNTS: usize = 3;
const NEXT_KEY: usize = 5;
/// The words of a string's head.
pub const STRING_HASH: usize = 1;
const STRING_LEN: usize = 2;

/// `GC_IMMUTABLE | GC_NOT_COLLECTABLE`, and a count of 2 so that nothing takes it for its own.
/// Never `IS_STR_PERMANENT`: that would let PCRE and others keep a string past the request.
pub const fn immutable(code: u8) -> u64 {
    (code as u64 | IMMUTABLE | NOT_COLLECTABLE) << 32 | 2
}
const IMMUTABLE: u64 = 1 << 6;
const NOT_COLLECTABLE: u64 = 1 << 4;
pub const PACKED: u64 = 1 << 2;
pub const STATIC_KEYS: u64 = 1 << 4;

fn array_head(len: usize, flags: u64, slot_words: usize, data: u64, next_key: i64) -> [u64; ARRAY_HEAD_WORDS] {
    let mask = u64::from((slot_words as u32 * 2).wrapping_neg());
    let counts = (len as u64) << 32 | len as u64;
    let no_destructor = 0;
    let size = table_size(len) as u64;
    [immutable(code::ARRAY), mask << 32 | flags, data, counts, size, next_key.cast_unsigned(), no_destructor]
}

/// The words that go before a string's bytes.
pub fn string_head(len: usize, hash: u64) -> [u64; STRING_HEAD_WORDS] {
    [immutable(code::STRING), hash, len as u64]
}

/// One array or string of an image.
#[derive(Clone, Copy)]
pub struct Part {
    pub start: usize,
    pub end: usize,
    /// For an array: where its elements start, and the words of each.
    pub elements: Option<(usize, usize)>,
}

impl Part {
    /// None at the end of the image, or where the words describe nothing that fits.
    #[inline]
    pub fn at(words: &[u64], start: usize) -> Option<Self> {
        let head = words.get(start..)?;
        let (end, elements) = if *head.first()? == immutable(code::STRING) {
            (start + STRING_HEAD_WORDS + *head.get(STRING_LEN)? as usize / 8 + 1, None)
        } else {
            let head = head.first_chunk::<ARRAY_HEAD_WORDS>().filter(|head| head[0] == immutable(code::ARRAY))?;
            let first = start + ARRAY_HEAD_WORDS + ((head[FLAGS_AND_MASK] >> 32) as u32).wrapping_neg() as usize / 2;
            let width = if head[FLAGS_AND_MASK] & PACKED == 0 { 4 } else { 2 };
            (first + head[COUNTS] as u32 as usize * width, Some((first, width)))
        };
        (end <= words.len()).then_some(Self { start, end, elements })
    }
}

pub fn parts(words: &[u64]) -> impl Iterator<Item = Part> {
    std::iter::successors(Part::at(words, ROOT), |part| Part::at(words, part.end))
}

/// The position that one of the image's pointers stands for.
#[inline]
pub fn position(words: &[u64], pointer: u64) -> usize {
    pointer.wrapping_sub(words[0]) as usize / 8
}

/// Makes the pointers right for an image that is read at `address`.
pub fn rebase(words: &mut [u64], address: u64) {
    let Some(shift) = words.first_mut().map(|base| address.wrapping_sub(std::mem::replace(base, address))) else {
        return;
    };
    if shift != 0 {
        rebase_array(words, ROOT, shift);
    }
}

/// Follows the pointers, which is faster than stepping over every string.
fn rebase_array(words: &mut [u64], start: usize, shift: u64) {
    let Some(Part { end, elements: Some((first, width)), .. }) = Part::at(words, start) else { return };
    let data = words[0].wrapping_add(first as u64 * 8);
    // An array with several owners is done when it is first reached.
    if std::mem::replace(&mut words[start + DATA_POINTER], data) == data {
        return;
    }
    let mut at = first;
    while at < end {
        let element = &mut words[at..at + width];
        at += width;
        if let [_, _, _, key @ (1..)] = element {
            *key = key.wrapping_add(shift);
        }
        if let [pointer, kind, ..] = element
            && *kind as u8 >= code::STRING
        {
            *pointer = pointer.wrapping_add(shift);
            if let (pointer, code::ARRAY) = (*pointer, *kind as u8) {
                rebase_array(words, position(words, pointer), shift);
            }
        }
    }
}

/// Turns the image's arrays into ordinary ones, with so many references that none is ever freed or changed in place.
pub fn make_countable(words: &mut [u64]) {
    const REFERENCES: u64 = 1 << 30;
    let mut next = ROOT;
    while let Some(part) = Part::at(words, next) {
        if part.elements.is_some() {
            words[part.start] = (u64::from(code::ARRAY) | NOT_COLLECTABLE) << 32 | REFERENCES;
        }
        next = part.end;
    }
}
