//! The start of a value, as text. Builds no object, loads no class, counts as no use, and is quick whatever the value's size.

use std::mem::MaybeUninit;

use zm_store::{Found, Key, Snapshot, Store};

use super::dump::{Dump, Stop};
use crate::value::image::{self, KeyNode, Node};
use crate::value::stored::{self, STRING_HEAD_BYTES, tag};
use crate::value::{self, Plain};
use crate::zend::{PhpResult, Zval};

const MAX_TEXT_BYTES: usize = 16 << 10;
/// More than it takes to fill the text. Serialized text can be several times as long as its dump.
const PREFIX_BYTES: usize = 8 * MAX_TEXT_BYTES;
/// An array has to be copied and checked whole.
const MAX_ARRAY_BYTES: usize = 64 << 20;
/// A graph has to become text whole, in the request's memory.
const MAX_GRAPH_BYTES: usize = 2 << 20;

pub struct Preview {
    pub kind: &'static str,
    pub text: String,
    pub is_truncated: bool,
}

/// None if there is no such entry.
pub fn of(store: &Store, key: &Key) -> PhpResult<Option<Preview>> {
    let Some(found) = store.find(key) else { return Ok(None) };
    let len = found.body_len().unwrap_or(0);
    let quick = match found.tag() {
        tag::ARRAY if len > MAX_ARRAY_BYTES => Some(Preview::without_text("array")),
        tag::GRAPH if len > MAX_GRAPH_BYTES => Some(Preview::without_text("objects")),
        tag::LONG_STRING => prefix(&found, STRING_HEAD_BYTES).map(|start| Preview::of_node(Node::String(&start))),
        tag::SERIALIZED => prefix(&found, 0).map(|start| Preview::of_serialized(&start)),
        _ => None,
    };
    quick.map(Ok).or_else(|| store.snapshot(key).map(of_snapshot)).transpose()
}

/// None if the body is shorter, or was replaced meanwhile.
fn prefix(found: &Found, skip: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![MaybeUninit::new(0); PREFIX_BYTES];
    // SAFETY: each byte is a zero or was copied.
    found.copy_body(skip, &mut bytes).then(|| bytes.iter().map(|byte| unsafe { byte.assume_init() }).collect())
}

fn of_snapshot(snapshot: Snapshot) -> PhpResult<Preview> {
    if stored::check(snapshot.value()).is_err() {
        return Ok(Preview::without_text("damaged"));
    }
    match stored::node(&snapshot) {
        Some(node) => Ok(Preview::of_node(node)),
        None if snapshot.tag() == tag::GRAPH => of_graph(snapshot),
        None => Ok(Preview::of_serialized(snapshot.bytes())),
    }
}

fn of_graph(snapshot: Snapshot) -> PhpResult<Preview> {
    if !fits_unshared(snapshot.words(), MAX_GRAPH_BYTES) {
        return Ok(Preview::without_text("objects"));
    }
    let text = match value::copy(snapshot)? {
        Ok(copied) => Plain::new(tag::GRAPH, copied.into_parts().0).serialized()?,
        Err(_) => None,
    };
    Ok(text.as_ref().and_then(Zval::as_bytes).map_or_else(|| Preview::without_text("damaged"), Preview::of_serialized))
}

/// A string or an array that occurs many times is stored once, so a small image can stand for a huge text.
fn fits_unshared(words: &[u64], max_bytes: usize) -> bool {
    let (mut pending, mut bytes) = (vec![image::root(words)], 0);
    while let Some(array) = pending.pop().filter(|_| bytes <= max_bytes) {
        for (key, element) in array.iter() {
            bytes += size_of::<u64>() + if let KeyNode::String(key) = key { key.len() } else { 0 };
            match element {
                Node::String(text) => bytes += text.len(),
                Node::Array(inner) => pending.push(inner),
                _ => {}
            }
        }
    }
    bytes <= max_bytes
}

impl Preview {
    fn new(kind: &'static str, write: impl FnOnce(&mut Dump) -> Result<(), Stop>) -> Self {
        let mut dump = Dump::new(MAX_TEXT_BYTES);
        let is_truncated = write(&mut dump).is_err();
        Self { kind, text: dump.into_text(), is_truncated }
    }

    fn without_text(kind: &'static str) -> Self {
        Self::new(kind, |_| Err(Stop))
    }

    fn of_node(node: Node) -> Self {
        let kind = match node {
            Node::Null => "null",
            Node::Bool(_) => "bool",
            Node::Int(_) => "int",
            Node::Float(_) => "float",
            Node::String(_) => "string",
            Node::Array(_) => "array",
        };
        Self::new(kind, |dump| dump.node(node))
    }

    fn of_serialized(mut text: &[u8]) -> Self {
        Self::new("objects", |dump| dump.serialized(&mut text))
    }
}
