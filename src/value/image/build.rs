//! Building an image of a tree. What the tree has once, the image has once.

use super::{ARRAY_HEAD_WORDS, PACKED, STATIC_KEYS, STRING_HEAD_WORDS, string_head};
use crate::value::packed::{Node, Tree, code, table_size};

const EMPTY_SLOTS: u64 = u64::MAX;
/// No part starts at the image's first word.
const NOT_BUILT: usize = 0;

struct Builder<'t, 'a> {
    tree: &'t Tree<'a>,
    hash_of: fn(&[u8]) -> u64,
    words: Vec<u64>,
    /// Where each of the tree's strings and arrays starts.
    strings: Vec<usize>,
    arrays: Vec<usize>,
}

/// An image for the address 0. The tree's root is an array without objects, and `hash_of` is the engine's hash.
pub fn build(tree: &Tree, expected_bytes: usize, hash_of: fn(&[u8]) -> u64) -> Vec<u64> {
    let mut builder = Builder {
        tree,
        hash_of,
        words: Vec::with_capacity(expected_bytes / 8),
        strings: vec![NOT_BUILT; tree.string_count()],
        arrays: vec![NOT_BUILT; tree.array_count()],
    };
    builder.words.push(0);
    builder.value(tree.root);
    builder.words
}

impl Builder<'_, '_> {
    /// Its payload and its type.
    fn value(&mut self, node: Node) -> (u64, u8) {
        match node {
            Node::Bool(flag) => (0, code::FALSE + u8::from(flag)),
            Node::Int(int) => (int.cast_unsigned(), code::INT),
            Node::Float(float) => (float.to_bits(), code::FLOAT),
            Node::String(string) => (pointer_to(self.string(string)), code::STRING),
            Node::Array(array) => (pointer_to(self.array(array)), code::ARRAY),
            Node::Null | Node::Object(_) | Node::Seen(_) | Node::Case(_) | Node::Reference(_) => (0, code::NULL),
        }
    }

    fn string(&mut self, string: usize) -> usize {
        if self.strings[string] == NOT_BUILT {
            let bytes = self.tree.string(string);
            let start = self.words.len();
            self.words.extend(string_head(bytes.len(), (self.hash_of)(bytes)));
            // The zeros that are left over end the string.
            self.words.resize(start + STRING_HEAD_WORDS + bytes.len() / 8 + 1, 0);
            bytemuck::cast_slice_mut(&mut self.words[start + STRING_HEAD_WORDS..])[..bytes.len()]
                .copy_from_slice(bytes);
            self.strings[string] = start;
        }
        self.strings[string]
    }

    fn array(&mut self, array: usize) -> usize {
        if self.arrays[array] == NOT_BUILT {
            self.arrays[array] = self.words.len();
            if self.tree.shape(array).is_some() { self.map(array) } else { self.list(array) }
        }
        self.arrays[array]
    }

    fn list(&mut self, array: usize) {
        let first = self.open(array, STATIC_KEYS | PACKED, 1, 2);
        for (index, &value) in self.tree.values(array).iter().enumerate() {
            let (payload, code) = self.value(value);
            self.words[first + index * 2..][..2].copy_from_slice(&[payload, code.into()]);
        }
    }

    fn map(&mut self, array: usize) {
        let slot_words = table_size(self.tree.values(array).len());
        let first = self.open(array, STATIC_KEYS, slot_words, 4);
        for (index, (key, value)) in self.tree.elements(array).enumerate() {
            let (hash, key) = if let Node::String(string) = key {
                let start = self.string(string);
                (self.words[start + super::STRING_HASH], pointer_to(start))
            } else {
                (self.value(key).0, 0)
            };
            let (payload, code) = self.value(value);
            let slots: &mut [u32] = bytemuck::cast_slice_mut(&mut self.words[first - slot_words..first]);
            let next = std::mem::replace(&mut slots[hash as usize % (slot_words * 2)], index as u32);
            let bucket = [payload, u64::from(next) << 32 | u64::from(code), hash, key];
            self.words[first + index * 4..][..4].copy_from_slice(&bucket);
        }
    }

    /// Writes the head and empty hash slots, and makes room for the elements. Gives where those start.
    fn open(&mut self, array: usize, flags: u64, slot_words: usize, element_words: usize) -> usize {
        let len = self.tree.values(array).len();
        let first = self.words.len() + ARRAY_HEAD_WORDS + slot_words;
        self.words.extend(super::array_head(len, flags, slot_words, pointer_to(first), self.tree.next_key(array)));
        self.words.resize(first, EMPTY_SLOTS);
        self.words.resize(first + len * element_words, 0);
        first
    }
}

fn pointer_to(position: usize) -> u64 {
    position as u64 * 8
}
