//! Looking into an image without the engine, wherever it lies.

use super::{Part, ROOT, STRING_HEAD_WORDS, code, position};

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
