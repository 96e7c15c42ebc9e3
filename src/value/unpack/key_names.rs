//! The array keys that a thread reads all day, as immutable strings: such a key is not made, hashed, counted or freed.
//!
//! Each lies in one of two cells, which its bytes choose. A key gets a cell when it comes for the second time, and keeps
//! it at least until the request is over. Any other is made as usual, so no choice of keys costs more time or memory.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use crate::value::image::{self, STRING_HEAD_WORDS};
use crate::value::packed::{Ends, Text};
use crate::zend::Str;

/// 128 KiB.
const CELLS: usize = 2048;
/// With the terminator, this fills the rest of a cell.
const MAX_BYTES: usize = 23;
/// The bytes of a name that its ends may leave out.
const MIDDLE: Range<usize> = 8..16;

pub struct KeyNames {
    cells: OnceCell<Box<[NameCell; CELLS]>>,
    named: Cell<usize>,
}

/// One line of the processor's cache.
#[derive(Clone, Default)]
#[repr(C, align(64))]
struct NameCell {
    /// All zero until it has a name. With `text`, a string in the engine's layout.
    head: Cell<[u64; STRING_HEAD_WORDS]>,
    text: Cell<[u8; MAX_BYTES + 1]>,
    /// Of its name, or else of the last key that came here.
    ends: Cell<[u64; 2]>,
}

impl KeyNames {
    pub const fn new() -> Self {
        Self { cells: OnceCell::new(), named: Cell::new(0) }
    }

    /// Gives the name that has some bytes, if any. That lasts until `end_request`.
    #[inline(always)]
    pub fn finder<'a>(&'a self) -> impl Fn(Text) -> Option<&'a Str> {
        let cells = self.cells.get_or_init(new_cells);
        #[inline(always)]
        move |text| self.find(cells, text)
    }

    #[inline(always)]
    fn find<'a>(&self, cells: &'a [NameCell; CELLS], text: Text) -> Option<&'a Str> {
        let (bytes, Ends(ends)) = (text.bytes, text.ends());
        let hash = (ends[0] ^ ends[1].rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let first = (hash >> (64 - CELLS.ilog2())) as usize;
        if cells[first].has(bytes, ends) {
            return Some(cells[first].string());
        }
        self.find_or_note([&cells[first], &cells[first ^ 1]], bytes, ends)
    }

    #[inline(never)]
    fn find_or_note<'a>(&self, pair: [&'a NameCell; 2], bytes: &[u8], ends: [u64; 2]) -> Option<&'a Str> {
        if pair[1].has(bytes, ends) {
            return Some(pair[1].string());
        }
        let cell = pair.into_iter().find(|cell| !cell.is_named() && bytes.len() <= MAX_BYTES)?;
        if cell.ends.replace(ends) != ends {
            return None;
        }
        let mut text = [0; _];
        text[..bytes.len()].copy_from_slice(bytes);
        cell.text.set(text);
        cell.head.set(image::string_head(bytes.len(), Str::hash_of(bytes)));
        self.named.update(|named| named + 1);
        Some(cell.string())
    }

    /// For when no value of the request is used any more. Makes room for the keys that are in use now.
    pub fn end_request(&self) {
        if self.named.get() > CELLS / 4 * 3 {
            self.named.set(0);
            self.cells.get().into_iter().flat_map(|cells| cells.iter()).for_each(|cell| cell.head.set([0; _]));
        }
    }
}

#[cold]
fn new_cells() -> Box<[NameCell; CELLS]> {
    vec![NameCell::default(); CELLS].try_into().ok().expect("there are so many")
}

impl NameCell {
    #[inline(always)]
    fn is_named(&self) -> bool {
        self.head.get()[0] != 0
    }

    #[inline(always)]
    fn has(&self, bytes: &[u8], ends: [u64; 2]) -> bool {
        self.ends.get() == ends
            && self.is_named()
            && self.head.get()[2] == bytes.len() as u64
            && (bytes.len() <= MIDDLE.end || bytes[MIDDLE] == self.text.get()[MIDDLE])
    }

    #[inline(always)]
    fn string(&self) -> &Str {
        // SAFETY: the cell starts with a whole string that is flagged immutable, and so is not counted. It stays as it is
        // for as long as PHP can use a value of this request.
        unsafe { &*std::ptr::from_ref(self).cast() }
    }
}
