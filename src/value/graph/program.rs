//! The instructions of a graph, as 32-bit words.
//!
//! ```text
//! program = depth, class count, a fingerprint for each class, value
//! value   = Constant
//!         | Array(count), count × (position, value)     a copy of the next constant, with these elements replaced
//!         | Object(class), count, count × property
//!         | Data(class), value                          an array for __unserialize()
//!         | Date(class), dates::Moment                  the next constant is what __serialize() gave
//!         | Case(class)
//!         | Seen(number)                                an object that came before; cases are not numbered
//! property = Slot(slot), value
//!          | Constant(slot)                              short for a slot with the next constant
//!          | Slot(DYNAMIC), value                        its name is the next constant
//! ```

use crate::zend::{Array, Zval};

/// In place of the depth: the value needs `unserialize()`, whatever its classes are like.
pub const NEEDS_TEXT: u32 = u32::MAX;
pub const DYNAMIC: u32 = u32::MAX >> KIND_BITS;
/// Beyond this, a value is left to PHP's serializer. Its walks recurse, and may have only a Fiber's stack.
pub const MAX_DEPTH: u32 = 512;
const KIND_BITS: u32 = 3;

#[derive(Clone, Copy)]
pub enum Op {
    Constant(u32),
    Array(u32),
    Object(u32),
    Data(u32),
    Date(u32),
    Case(u32),
    Seen(u32),
    Slot(u32),
}

/// A graph that is not as `write` makes them.
pub struct Damaged;

/// A graph's three parts, as they are used up.
pub struct Graph<'a> {
    words: &'a [u32],
    constants: &'a [Zval],
    /// For each class: its name, and then a case's name, a date's zone, or the name of each slot.
    names: &'a Zval,
    pub depth: u32,
    pub fingerprints: &'a [[u32; 2]],
}

impl Op {
    #[inline]
    pub fn word(self) -> u32 {
        let (kind, operand) = match self {
            Self::Constant(slot) => (0, slot),
            Self::Array(count) => (1, count),
            Self::Object(class) => (2, class),
            Self::Data(class) => (3, class),
            Self::Date(class) => (4, class),
            Self::Case(class) => (5, class),
            Self::Seen(number) => (6, number),
            Self::Slot(slot) => (7, slot),
        };
        operand << KIND_BITS | kind
    }
}

impl<'a> Graph<'a> {
    #[inline]
    pub fn open(parts: &'a Zval) -> Result<Self, Damaged> {
        let [program, constants, names] = list(parts)? else { return Err(Damaged) };
        let words = program.as_bytes().and_then(|bytes| bytemuck::try_cast_slice(bytes).ok()).ok_or(Damaged)?;
        let &[depth, classes, ref words @ ..] = words else { return Err(Damaged) };
        let (fingerprints, words) = words.split_at_checked(classes as usize * 2).ok_or(Damaged)?;
        Ok(Self { words, constants: list(constants)?, names, depth, fingerprints: fingerprints.as_chunks().0 })
    }

    #[inline(always)]
    pub fn word(&mut self) -> Result<u32, Damaged> {
        self.words.split_off_first().copied().ok_or(Damaged)
    }

    pub fn words<const N: usize>(&mut self) -> Result<[u32; N], Damaged> {
        self.words.split_off(..N).and_then(|words| words.try_into().ok()).ok_or(Damaged)
    }

    #[inline(always)]
    pub fn op(&mut self) -> Result<Op, Damaged> {
        let word = self.word()?;
        let operand = word >> KIND_BITS;
        Ok(match word & ((1 << KIND_BITS) - 1) {
            0 => Op::Constant(operand),
            1 => Op::Array(operand),
            2 => Op::Object(operand),
            3 => Op::Data(operand),
            4 => Op::Date(operand),
            5 => Op::Case(operand),
            6 => Op::Seen(operand),
            _ => Op::Slot(operand),
        })
    }

    #[inline(always)]
    pub fn constant(&mut self) -> Result<&'a Zval, Damaged> {
        self.constants.split_off_first().ok_or(Damaged)
    }

    /// The class's own name, and what follows it.
    pub fn names(&self, class: u32) -> Result<(&'a [u8], &'a [Zval]), Damaged> {
        let (name, rest) = list(list(self.names)?.get(class as usize).ok_or(Damaged)?)?.split_first().ok_or(Damaged)?;
        Ok((name.as_bytes().ok_or(Damaged)?, rest))
    }

    /// Nearly all of it will be needed, in order, and little of it is in the processor's caches.
    #[inline]
    pub fn prefetch(&self) {
        zm_store::prefetch::start_of(self.words);
        zm_store::prefetch::start_of(self.constants);
    }
}

#[inline]
fn list(value: &Zval) -> Result<&[Zval], Damaged> {
    value.as_array().and_then(Array::as_list).ok_or(Damaged)
}
