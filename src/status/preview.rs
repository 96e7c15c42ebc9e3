//! The start of a value, as text. Builds no object, loads no class, counts as no use, and is quick whatever the value's size.

use std::mem::MaybeUninit;

use zm_store::{Found, Key, Snapshot, Store};

use super::dump::{Dump, Stop};
use crate::value::packed::{Node, Tree};
use crate::value::stored::{self, STRING_HEAD_BYTES, tag};
use crate::value::text::{self, text_of};
use crate::zend::PhpResult;

const MAX_TEXT_BYTES: usize = 16 << 10;
/// More than it takes to fill the text. Serialized text can be several times as long as its dump.
const PREFIX_BYTES: usize = 8 * MAX_TEXT_BYTES;
/// A packed value has to be copied and taken apart whole.
const MAX_PACKED_BYTES: usize = 8 << 20;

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
        tag::ARRAY if len > MAX_PACKED_BYTES => Some(Preview::without_text("array")),
        tag::GRAPH if len > MAX_PACKED_BYTES => Some(Preview::without_text("objects")),
        tag::LONG_STRING => prefix(&found, STRING_HEAD_BYTES).map(|start| Preview::of_tree(&Tree::of_string(&start))),
        tag::SERIALIZED => prefix(&found, 0).map(|start| Preview::of_serialized(&start)),
        _ => None,
    };
    quick.map(Ok).or_else(|| store.snapshot(key).as_ref().map(of_snapshot)).transpose()
}

/// None if the body is shorter, or was replaced meanwhile.
fn prefix(found: &Found, skip: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![MaybeUninit::new(0); PREFIX_BYTES];
    // SAFETY: each byte is a zero or was copied.
    found.copy_body(skip, &mut bytes).then(|| bytes.iter().map(|byte| unsafe { byte.assume_init() }).collect())
}

fn of_snapshot(snapshot: &Snapshot) -> PhpResult<Preview> {
    let text = match (snapshot.tag(), stored::tree(snapshot.value())) {
        (tag::SERIALIZED, _) => return Ok(Preview::of_serialized(snapshot.bytes())),
        (tag::GRAPH, Ok(tree)) => text_of(&tree, text::Options { max_bytes: PREFIX_BYTES, lost_class: None })?,
        (_, Ok(tree)) => return Ok(Preview::of_tree(&tree)),
        (_, Err(_)) => None,
    };
    Ok(text.map_or_else(|| Preview::without_text("damaged"), |text| Preview::of_serialized(&text)))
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

    fn of_tree(tree: &Tree) -> Self {
        let kind = match tree.root {
            Node::Null => "null",
            Node::Bool(_) => "bool",
            Node::Int(_) => "int",
            Node::Float(_) => "float",
            Node::String(_) => "string",
            Node::Array(_) => "array",
            Node::Object(_) | Node::Seen(_) | Node::Case(_) | Node::Reference(_) => "objects",
        };
        Self::new(kind, |dump| dump.node(tree, tree.root))
    }

    fn of_serialized(mut text: &[u8]) -> Self {
        Self::new("objects", |dump| dump.serialized(&mut text))
    }
}
