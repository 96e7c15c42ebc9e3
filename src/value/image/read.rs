//! Looking into an image without the engine, wherever it lies.

use super::{Part, ROOT, STRING_HEAD_WORDS, code, parts, position};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(&'a [u8]),
    Array(ArrayNode<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyNode<'a> {
    Int(i64),
    String(&'a [u8]),
}

#[derive(Clone, Copy)]
pub struct ArrayNode<'a> {
    words: &'a [u64],
    elements: &'a [u64],
    width: usize,
}

/// The outermost array. This and all that is reached from it may panic on an image that fails `check`.
pub fn root(words: &[u64]) -> ArrayNode<'_> {
    array_at(words, ROOT)
}

fn array_at(words: &[u64], start: usize) -> ArrayNode<'_> {
    let part = Part::at(words, start).expect("the image is whole");
    let (first, width) = part.elements.expect("the part is an array");
    ArrayNode { words, elements: &words[first..part.end], width }
}

#[inline]
pub(super) fn string_at(words: &[u64], start: usize) -> &[u8] {
    &bytemuck::cast_slice(&words[start + STRING_HEAD_WORDS..])[..words[start + 2] as usize]
}

impl Node<'_> {
    /// For the codes up to `FLOAT`.
    pub fn scalar(code: u8, payload: u64) -> Self {
        match code {
            code::FALSE | code::TRUE => Self::Bool(code == code::TRUE),
            code::INT => Self::Int(payload.cast_signed()),
            code::FLOAT => Self::Float(f64::from_bits(payload)),
            _ => Self::Null,
        }
    }
}

impl<'a> ArrayNode<'a> {
    pub fn iter(self) -> impl ExactSizeIterator<Item = (KeyNode<'a>, Node<'a>)> + Clone {
        let words = self.words;
        self.elements.chunks_exact(self.width).enumerate().map(move |(index, element)| {
            let key = match *element {
                [_, _, int, 0] => KeyNode::Int(int.cast_signed()),
                [_, _, _, string] => KeyNode::String(string_at(words, position(words, string))),
                _ => KeyNode::Int(index.cast_signed() as i64),
            };
            let value = match element[1] as u8 {
                code::STRING => Node::String(string_at(words, position(words, element[0]))),
                code::ARRAY => Node::Array(array_at(words, position(words, element[0]))),
                scalar => Node::scalar(scalar, element[0]),
            };
            (key, value)
        })
    }
}

/// Checks that the parts fill the image, and that each pointer leads to a part of the right kind.
pub fn check(words: &[u64]) -> Result<(), &'static str> {
    let parts: Vec<_> = parts(words).collect();
    if parts.first().is_none_or(|root| root.elements.is_none())
        || parts.last().is_none_or(|last| last.end != words.len())
    {
        return Err("its parts do not fill the image");
    }
    let leads_to = |pointer: u64, array: bool| {
        let index = parts.binary_search_by_key(&position(words, pointer), |part| part.start);
        pointer.wrapping_sub(words[0]).is_multiple_of(8)
            && index.is_ok_and(|index| parts[index].elements.is_some() == array)
    };
    let is_sound = |element: &[u64]| {
        element.get(3).is_none_or(|&key| key == 0 || leads_to(key, false))
            && match u8::try_from(element[1] as u32) {
                Ok(code::NULL..=code::FLOAT) => true,
                Ok(kind @ (code::STRING | code::ARRAY)) => leads_to(element[0], kind == code::ARRAY),
                _ => false,
            }
    };
    let mut arrays =
        parts.iter().filter_map(|part| part.elements.map(|(first, width)| words[first..part.end].chunks_exact(width)));
    if arrays.all(|mut elements| elements.all(is_sound)) { Ok(()) } else { Err("an element points astray") }
}
