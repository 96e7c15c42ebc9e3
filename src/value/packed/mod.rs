//! The form in which arrays and objects are written: small, quick to make, and quick to turn into PHP values.
//! Nothing here calls the engine.
//!
//! A *token* is a kind and a number. Its first byte has the kind in its high half. The low half is the number if that is
//! below 12, and otherwise says that 1, 2, 4 or 8 bytes of it follow.
//!
//! ```text
//! packed = value, footer
//!        | value, forms, where the forms start, depth, footer     a graph: a value with objects
//! value  = Simple(null, false or true) | Int | Negative | Float | string | array
//!        | Keep, array                      an array that may come again. These are numbered as they end.
//!        | Kept(number)
//!        | Object(form), what its form says
//!        | Seen(number)                     an object that came before. Enum cases are not numbered.
//! string = String(length), bytes            These are numbered too.
//!        | KnownString(number)
//! array  = NextKey, array                   if `$array[] =` would not go on from its keys. A graph ignores it.
//!        | List(count), values
//!        | NewMap(count), keys, values      Its keys are a numbered *shape*.
//!        | Map(shape), values
//! footer = the PHP memory that the value takes, a checksum of all before
//! ```
//!
//! `skeleton` has two more kinds.

mod ends;
pub mod forms;
mod input;
mod packer;
pub mod skeleton;
#[cfg(test)]
mod tests;
mod tree;
mod written;

pub use ends::{Ends, Text};
pub use input::{Damaged, Input, Packed, Token};
pub use packer::{Key, Packer, Shape};
pub use tree::{Node, Reference, Tree};

pub mod kind {
    /// Its number is the engine's type code.
    pub const SIMPLE: u8 = 0;
    pub const INT: u8 = 1;
    /// Its bits are inverted.
    pub const NEGATIVE: u8 = 2;
    /// Its bytes are reversed, so that round numbers are short.
    pub const FLOAT: u8 = 3;
    pub const STRING: u8 = 4;
    pub const KNOWN_STRING: u8 = 5;
    pub const LIST: u8 = 6;
    pub const NEW_MAP: u8 = 7;
    pub const MAP: u8 = 8;
    pub const NEXT_KEY: u8 = 9;
    pub const KEEP: u8 = 10;
    pub const KEPT: u8 = 11;
    pub const OBJECT: u8 = 12;
    pub const SEEN: u8 = 13;
    pub const CONSTANT: u8 = 14;
    pub const TEMPLATE: u8 = 15;
}

/// The engine's type codes.
pub mod code {
    pub const NULL: u8 = 1;
    pub const FALSE: u8 = 2;
    pub const TRUE: u8 = 3;
    pub const INT: u8 = 4;
    pub const FLOAT: u8 = 5;
    pub const STRING: u8 = 6;
    pub const ARRAY: u8 = 7;
}

/// No value is written with more levels. An object and its data count as two.
pub const MAX_LEVELS: u32 = 1100;
/// In place of a graph's depth: it needs `unserialize()`, whatever its classes are like.
pub const NEEDS_TEXT: u32 = u32::MAX;
/// The next key of an array that has never had an int key.
pub const NO_NEXT_KEY: i64 = i64::MIN;

/// The next key of a map that has these int keys, and has lost none.
#[inline]
pub fn next_key_of_map(int_keys: impl Iterator<Item = i64>) -> i64 {
    int_keys.max().map_or(NO_NEXT_KEY, |last| last.saturating_add(1))
}

/// The next key of a list that has lost no element. Since PHP 8.3, `[]` has none.
#[inline(always)]
pub fn next_key_of_list(len: usize) -> i64 {
    if cfg!(php83) && len == 0 { NO_NEXT_KEY } else { len.cast_signed() as i64 }
}

/// The first number that does not fit beside its kind.
const SMALL: u8 = 12;
/// A token is read as this many bytes at once, for which the footer leaves room.
const TOKEN_BYTES: usize = 9;
/// The footer counts PHP memory in units of this many bytes.
const MEMORY_UNIT: usize = 16;

/// `HT_MIN_SIZE`
pub const MIN_TABLE_SIZE: usize = 8;

/// The elements for which the engine makes room in an array of `len`.
#[inline(always)]
pub fn table_size(len: usize) -> usize {
    len.next_power_of_two().max(MIN_TABLE_SIZE)
}

#[inline]
fn checksum(bytes: &[u8]) -> [u8; 4] {
    (xxhash_rust::xxh3::xxh3_64(bytes) as u32).to_le_bytes()
}
