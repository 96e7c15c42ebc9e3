//! From a value's stored form to the file's tree and back.

use zm_store::{Body, Snapshot, Value};

use super::format::{Key, MAX_DEPTH, Tree, Unfit};
use crate::value::image::{self, Builder, Element, KeyNode, Node, code};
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

/// An image holds a shared array once, and a tree each time, hence the budget.
pub fn tree_of(snapshot: &Snapshot, mut max_elements: usize) -> Result<Tree<'_>, Unsavable> {
    stored::check(snapshot.value()).map_err(Unsavable::Damaged)?;
    let node = stored::node(snapshot).ok_or(Unsavable::Damaged("it is not a plain value"))?;
    walk(node, 0, &mut max_elements)
}

fn walk<'a>(node: Node<'a>, depth: usize, elements_left: &mut usize) -> Result<Tree<'a>, Unsavable> {
    Ok(match node {
        Node::Null => Tree::Null,
        Node::Bool(flag) => Tree::Bool(flag),
        Node::Int(int) => Tree::Int(int),
        Node::Float(float) => Tree::Float(float),
        Node::String(bytes) => Tree::String(bytes.into()),
        Node::Array(_) if depth == MAX_DEPTH => return Err(Unsavable::Damaged("it is nested too deeply")),
        Node::Array(array) => {
            *elements_left = elements_left.checked_sub(array.iter().len()).ok_or_else(Unfit::too_large)?;
            let mut elements = Vec::with_capacity(array.iter().len());
            for (key, value) in array.iter() {
                let key = match key {
                    KeyNode::Int(int) => Key::Int(int),
                    KeyNode::String(bytes) => Key::String(bytes.into()),
                };
                elements.push((key, walk(value, depth + 1, elements_left)?));
            }
            Tree::Array(elements)
        }
    })
}

/// Where a value's stored form is built.
#[derive(Default)]
pub struct Buffer {
    builder: Builder,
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
                self.builder.start();
                self.element(tree);
                (tag::ARRAY, Body::Image(self.builder.bytes(), &[]))
            }
            _ => (scalar(tree).0, Body::Word(scalar(tree).1)),
        };
        Value { tag, body }
    }

    fn element(&mut self, tree: &Tree) -> Element {
        let elements = match tree {
            Tree::Array(elements) => elements,
            Tree::String(bytes) => return self.builder.string(bytes, Str::hash_of(bytes)).into(),
            _ => return Element::scalar(scalar(tree).0, scalar(tree).1),
        };
        let is_list = elements.iter().enumerate().all(|(index, (key, _))| key.is_index(index));
        let ints = elements.iter().filter_map(|(key, _)| if let Key::Int(int) = key { Some(*int) } else { None });
        let next_key = ints.max().map_or(i64::MIN, |last| last.saturating_add(1));
        let mut array = self.builder.open_array(elements.len(), is_list, next_key);
        for (key, value) in elements {
            let element = self.element(value);
            match key {
                Key::Int(int) => self.builder.put_at_int(&mut array, *int, element),
                Key::String(bytes) => {
                    let key = self.builder.string(bytes, Str::hash_of(bytes));
                    self.builder.put_at_string(&mut array, key, element);
                }
            }
        }
        array.into()
    }
}

/// A scalar's code and payload.
fn scalar(tree: &Tree) -> (u8, u64) {
    match *tree {
        Tree::Bool(flag) => (if flag { code::TRUE } else { code::FALSE }, 0),
        Tree::Int(int) => (code::INT, int.cast_unsigned()),
        Tree::Float(float) => (code::FLOAT, float.to_bits()),
        _ => (code::NULL, 0),
    }
}
