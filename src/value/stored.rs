//! The forms that values take in the table. Nothing here needs a request, or PHP's thread.

use zm_store::{Body, Snapshot, Value};

use super::image::{self, Node, STRING_HEAD_WORDS, code};

/// Goes up with any change to the tags or to images.
pub const FORMAT_VERSION: u32 = 2;

/// Up to this length, copying a string is faster than pinning it, and the engine's head would be mostly overhead.
pub const MAX_SHORT_STRING: usize = 256;
pub const STRING_HEAD_BYTES: usize = STRING_HEAD_WORDS * 8;

/// Scalars are words, tagged with the engine's own codes.
pub mod tag {
    pub use super::code::{FLOAT, INT, NULL};

    /// Bare bytes.
    pub const SHORT_STRING: u8 = super::code::STRING;
    /// An image.
    pub const ARRAY: u8 = super::code::ARRAY;
    /// An immutable string in the engine's layout.
    pub const LONG_STRING: u8 = 8;
    /// The output of `serialize()`.
    pub const SERIALIZED: u8 = 9;
    /// An image from which objects are built.
    pub const GRAPH: u8 = 10;

    /// Whether reading it runs PHP code, and gives objects of its own each time.
    #[inline]
    pub fn has_objects(tag: u8) -> bool {
        tag >= SERIALIZED
    }
}

/// What becomes of a value that cannot come back just as it was.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fidelity {
    /// It is refused, or is a miss, and what its hooks throw on reading is caught.
    ExactOrMiss,
    /// What `serialize()` and `unserialize()` make of it: 0 for a resource, an incomplete object, or an exception.
    AsPhp,
}

#[inline]
pub fn int(value: i64) -> Value<'static> {
    Value { tag: tag::INT, body: Body::Word(value.cast_unsigned()) }
}

#[inline]
pub fn as_int(value: Value) -> Option<i64> {
    match value {
        Value { tag: tag::INT, body: Body::Word(word) } => Some(word.cast_signed()),
        _ => None,
    }
}

/// The store's hook for an entry that has been placed or moved.
pub fn rebase(tag: u8, words: &mut [u64], address: u64) {
    if matches!(tag, tag::ARRAY | tag::GRAPH) {
        image::rebase(words, address);
    }
}

/// None for a value with objects. May panic unless the snapshot passes `check`.
pub fn node(snapshot: &Snapshot) -> Option<Node<'_>> {
    Some(match snapshot.tag() {
        tag::SHORT_STRING => Node::String(snapshot.bytes()),
        tag::LONG_STRING => Node::String(&snapshot.bytes()[STRING_HEAD_BYTES..snapshot.bytes().len() - 1]),
        tag::ARRAY => Node::Array(image::root(snapshot.words())),
        tag::SERIALIZED | tag::GRAPH => return None,
        scalar => Node::scalar(scalar, snapshot.word()),
    })
}

/// Checks a value that lies in the table.
pub fn check(value: Value) -> Result<(), &'static str> {
    match (value.tag, value.body) {
        (tag::NULL..=tag::FLOAT, Body::Word(_))
        | (tag::SHORT_STRING, Body::Bytes(_))
        | (tag::SERIALIZED, Body::Image(..)) => Ok(()),
        (tag::ARRAY | tag::GRAPH, Body::Image(bytes, _)) => {
            image::check(bytemuck::try_cast_slice(bytes).or(Err("its image is not whole words"))?)
        }
        (tag::LONG_STRING, Body::Image([head @ .., 0], _)) if head.len() >= STRING_HEAD_BYTES => {
            let [kind, hash, len]: [u64; STRING_HEAD_WORDS] = bytemuck::pod_read_unaligned(&head[..STRING_HEAD_BYTES]);
            let is_sound = [kind, hash, len] == image::string_head(head.len() - STRING_HEAD_BYTES, hash);
            is_sound.then_some(()).ok_or("its string's head is wrong")
        }
        _ => Err("its tag does not match its body"),
    }
}
