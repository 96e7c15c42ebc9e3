//! From a value's stored form to the file's tree and back.

use zm_store::{Body, Snapshot, Value};

use super::format::{Key, MAX_DEPTH, Tree, Unfit};
use crate::value::image;
use crate::value::packed::{self, Node, Packer, code};
use crate::value::stored::{self, MAX_SHORT_STRING, tag};
use crate::zend::Str;

/// Why an entry cannot be saved.
#[derive(Debug, thiserror::Error)]
pub enum Unsavable {
    #[error("{0}")]
    Damaged(&'static str),
    #[error(transparent)]
    Unfit(#[from] Unfit),
}

/// A packed value holds a shared array once, and the file's tree each time, hence the budget.
pub fn tree_of(snapshot: &Snapshot, mut max_elements: usize) -> Result<Tree<'_>, Unsavable> {
    let parsed = stored::tree(snapshot.value()).map_err(Unsavable::Damaged)?;
    walk(&parsed, parsed.root, 0, &mut max_elements)
}

fn walk<'a>(
    parsed: &packed::Tree<'a>,
    node: Node,
    depth: usize,
    elements_left: &mut usize,
) -> Result<Tree<'a>, Unsavable> {
    Ok(match node {
        Node::Null => Tree::Null,
        Node::Bool(flag) => Tree::Bool(flag),
        Node::Int(int) => Tree::Int(int),
        Node::Float(float) => Tree::Float(float),
        Node::String(string) => Tree::String(parsed.lasting_string(string)),
        Node::Array(_) if depth == MAX_DEPTH => return Err(Unsavable::Damaged("it is nested too deeply")),
        Node::Array(array) => {
            let len = parsed.values(array).len();
            *elements_left = elements_left.checked_sub(len).ok_or_else(Unfit::too_large)?;
            let mut elements = Vec::with_capacity(len);
            for (key, value) in parsed.elements(array) {
                let key = match key {
                    Node::Int(int) => Key::Int(int),
                    Node::String(string) => Key::String(parsed.lasting_string(string)),
                    _ => unreachable!("a key is an int or a string"),
                };
                elements.push((key, walk(parsed, value, depth + 1, elements_left)?));
            }
            Tree::Array(elements)
        }
        Node::Object(_) | Node::Seen(_) | Node::Case(_) | Node::Reference(_) => {
            return Err(Unsavable::Damaged("it is not a plain value"));
        }
    })
}

/// Where a value's stored form is built.
#[derive(Default)]
pub struct Buffer {
    packer: Packer,
    long_string: Vec<u8>,
}

impl Buffer {
    pub fn encode<'a>(&'a mut self, tree: &'a Tree) -> Value<'a> {
        let (tag, body) = match tree {
            Tree::String(bytes) if bytes.len() <= MAX_SHORT_STRING => (tag::SHORT_STRING, Body::Bytes(bytes)),
            Tree::String(bytes) => {
                let head = image::string_head(bytes.len(), Str::hash_of(bytes));
                self.long_string = [bytemuck::cast_slice(&head), &**bytes, &[0]].concat();
                (tag::LONG_STRING, Body::Image(&self.long_string, &[]))
            }
            Tree::Array(_) => {
                self.packer.start();
                self.pack(tree);
                self.packer.finish();
                (tag::ARRAY, Body::Bytes(self.packer.bytes()))
            }
            Tree::Null => (tag::NULL, Body::Word(0)),
            Tree::Bool(flag) => (code::FALSE + u8::from(*flag), Body::Word(0)),
            Tree::Int(int) => return stored::int(*int),
            Tree::Float(float) => (tag::FLOAT, Body::Word(float.to_bits())),
        };
        Value { tag, body }
    }

    fn pack(&mut self, tree: &Tree) {
        match tree {
            Tree::Null => self.packer.simple(None),
            Tree::Bool(flag) => self.packer.simple(Some(*flag)),
            Tree::Int(int) => self.packer.int(*int),
            Tree::Float(float) => self.packer.float(*float),
            Tree::String(bytes) => self.packer.string(bytes),
            Tree::Array(elements) => {
                if elements.iter().enumerate().all(|(index, (key, _))| key.is_index(index)) {
                    self.packer.list(elements.len());
                } else {
                    self.packer.map(elements.iter().map(|(key, _)| match key {
                        Key::Int(int) => packed::Key::Int(*int),
                        Key::String(bytes) => packed::Key::of_bytes(bytes),
                    }));
                }
                for (_, value) in elements {
                    self.pack(value);
                }
            }
        }
    }
}
