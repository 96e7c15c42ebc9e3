//! The forms that values take in the table. Nothing here needs a request, or PHP's thread.

use zm_store::{Body, Value};

use super::image::{self, STRING_HASH, STRING_HEAD_WORDS};
use super::packed::{Node, Packed, Tree, code};

/// Goes up with any change to the tags, to packed values or to images.
pub const FORMAT_VERSION: u32 = 3;

/// Up to this length, copying a string is faster than pinning it, and the engine's head would be mostly overhead.
pub const MAX_SHORT_STRING: usize = 256;
pub const STRING_HEAD_BYTES: usize = STRING_HEAD_WORDS * 8;

pub const DAMAGED_BYTES: &str = "its bytes are not as they were written";
const WRONG_TAG: &str = "its tag does not match its body";

/// Scalars are words, tagged with the engine's own codes.
pub mod tag {
    pub use super::code::{FLOAT, INT, NULL};

    /// Bare bytes.
    pub const SHORT_STRING: u8 = super::code::STRING;
    /// A packed array without objects.
    pub const ARRAY: u8 = super::code::ARRAY;
    /// An immutable string in the engine's layout.
    pub const LONG_STRING: u8 = 8;
    /// The output of `serialize()`.
    pub const SERIALIZED: u8 = 9;
    /// A packed value with objects.
    pub const GRAPH: u8 = 10;
    /// The hot form of an `ARRAY` or a `GRAPH`, in the engine's layout. It is an entry of its own, beside that one.
    pub const IMAGE: u8 = 11;

    /// Whether reading it runs PHP code, and gives objects of its own each time.
    #[inline]
    pub fn has_objects(tag: u8) -> bool {
        matches!(tag, SERIALIZED | GRAPH)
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

/// None for any other value, and for a string that is damaged.
pub fn as_string(value: Value<'_>) -> Option<&[u8]> {
    match (value.tag, value.body) {
        (tag::SHORT_STRING, Body::Bytes(bytes)) => Some(bytes),
        (tag::LONG_STRING, Body::Image(image @ [.., 0], _)) => {
            let (head, text) = image.split_first_chunk::<STRING_HEAD_BYTES>()?;
            is_string_head(bytemuck::cast(*head), image.len()).then(|| &text[..text.len() - 1])
        }
        _ => None,
    }
}

/// Whether these words can start a long string's image of `image_len` bytes.
#[inline]
pub fn is_string_head(head: [u64; STRING_HEAD_WORDS], image_len: usize) -> bool {
    image_len.checked_sub(STRING_HEAD_BYTES + 1).is_some_and(|len| head == image::string_head(len, head[STRING_HASH]))
}

/// The store's hook for an entry that has been placed or moved.
pub fn rebase(tag: u8, words: &mut [u64], address: u64) {
    if tag == tag::IMAGE {
        image::rebase(words, address);
    }
}

/// Any value but one that PHP has serialized. The error says how it is damaged.
pub fn tree(value: Value<'_>) -> Result<Tree<'_>, &'static str> {
    let scalar = match (value.tag, value.body) {
        (tag::NULL, Body::Word(_)) => Node::Null,
        (flag @ (code::FALSE | code::TRUE), Body::Word(_)) => Node::Bool(flag == code::TRUE),
        (tag::INT, Body::Word(word)) => Node::Int(word.cast_signed()),
        (tag::FLOAT, Body::Word(word)) => Node::Float(f64::from_bits(word)),
        (tag::ARRAY | tag::GRAPH, Body::Bytes(bytes)) => {
            let packed = Packed::open(bytes, value.tag == tag::GRAPH);
            return packed.and_then(|packed| Tree::parse(&packed)).or(Err(DAMAGED_BYTES));
        }
        (tag::LONG_STRING, Body::Image(..)) => {
            return as_string(value).map(Tree::of_string).ok_or("its string's head is wrong");
        }
        _ => return as_string(value).map(Tree::of_string).ok_or(WRONG_TAG),
    };
    Ok(Tree::of_scalar(scalar))
}

/// Checks a value that lies in the table.
pub fn check(value: Value) -> Result<(), &'static str> {
    match (value.tag, value.body) {
        (tag::SERIALIZED, Body::Bytes(_)) => Ok(()),
        (tag::IMAGE, Body::Image(bytes, _)) => {
            image::check(bytemuck::try_cast_slice(bytes).or(Err("its image is not whole words"))?)
        }
        _ => tree(value).map(drop),
    }
}
