//! PHP values to stored bytes and back.

mod class_names;
mod copy;
mod encode;
mod hot_strings;
pub mod image;
mod memo;
mod read;
pub mod stored;
pub mod table;

pub use encode::{Encoded, Unstorable, encode_any, encode_plain, encode_unserialized};
pub use read::{fetch, peek, restore, unserialize};
