//! PHP values to stored bytes and back. Nothing here knows of keys, requests or the table.

mod assumptions;
mod dates;
mod decode;
mod encode;
mod hot;
pub mod image;
mod layouts;
mod pack;
pub mod packed;
pub mod stored;
pub mod text;
mod text_scan;
mod unpack;

pub use decode::{Decoder, Unread, by_text, open, serialized, unserialize, unserialize_exactly, with_its_classes};
pub use encode::{Encoded, Encoder, as_stored};
pub use hot::{image_of, in_place};
pub use pack::{LENDS_ARRAYS, Unstorable};
pub use stored::Fidelity;
pub use text_scan::class_names;
