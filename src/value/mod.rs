//! PHP values to stored bytes and back. Nothing here knows of keys, requests or the table.

mod arrays;
mod assumptions;
mod class_names;
mod copy;
mod decode;
mod encode;
mod graph;
pub mod image;
pub mod stored;

pub use arrays::Unstorable;
pub use class_names::class_names;
pub use copy::{Copied, copy, has_sound_string_head, in_place};
pub use decode::{Decoder, Plain, unserialize_exactly, with_its_classes};
pub use encode::{Encoded, Encoder, as_stored};
pub use stored::Fidelity;
