//! The bounds that the layout sets.

pub const MIN_SEGMENT_BYTES: usize = 1 << 20;
/// A block's size has 30 bits, in units of 16 bytes.
pub const MAX_SEGMENT_BYTES: usize = 16 << 30;
/// The longest key, and the longest namespace, that an entry can record.
pub const MAX_KEY_BYTES: usize = (1 << 14) - 2;
/// The most entries that one request can have pinned, so that a few requests cannot take every pin list.
pub const MAX_PINS: usize = 8000;
