//! PHP values to stored bytes and back.

mod class_names;
mod copy;
mod encode;
pub mod image;
mod lookup;
mod memo;
mod read;
mod shortcuts;
pub mod stored;
pub mod table;

pub use encode::{Encoded, Unstorable, as_stored, encode_any, encode_plain, encode_unserialized};
pub use read::{fetch, fetch_named, has_its_classes, peek, restore, unserialize};
pub use shortcuts::{Addresses, Name, recall};
