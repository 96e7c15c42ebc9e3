//! The *hot form* of a value: an array without objects, which can be lent or remembered, and from which the value is had
//! with the least work. For a plain array that is the array itself.
//!
//! For a graph it is a list: a *skeleton*, and then the *constants* that it uses, in order. A skeleton is a packed graph
//! in which `Constant` stands for each string and each array without objects, and `Template, values` for a map with the
//! keys of the next constant. So a read makes only the objects, and the arrays that have objects in them.

use hashbrown::HashMap;

use super::forms::Way;
use super::input::{Damaged, Packed};
use super::kind;
use super::packer::{Key, Packer};
use super::tree::{Node, Tree};

/// A tree whose root is the hot form.
pub fn hot_form<'a>(packed: &Packed<'a>) -> Result<Tree<'a>, Damaged> {
    let mut tree = Tree::parse(packed)?;
    let Some(graph) = packed.graph else { return Ok(tree) };
    let mut splitter = Splitter { tree: &tree, packer: Packer::default(), constants: Vec::new() };
    splitter.value(tree.root)?;
    let Splitter { mut packer, constants, .. } = splitter;
    packer.finish_graph(packed.forms_bytes(), graph.depth);

    let mut parts = vec![tree.add_string(packer.bytes().to_vec())];
    let mut templates = HashMap::new();
    for constant in constants {
        parts.push(match constant {
            Constant::Value(node) => node,
            Constant::Template { shape, len } => {
                *templates.entry(shape).or_insert_with(|| tree.add_array(Some(shape), &vec![Node::Null; len]))
            }
        });
    }
    tree.root = tree.add_array(None, &parts);
    Ok(tree)
}

/// The hot form of a graph, as a packed array.
pub fn packed_hot_form(graph: &Packed) -> Result<Packer, Damaged> {
    let tree = hot_form(graph)?;
    let mut packer = Packer::default();
    let mut kept = Kept { numbers: vec![None; tree.array_count()], count: 0 };
    repack(&tree, tree.root, &mut packer, &mut kept);
    packer.finish();
    Ok(packer)
}

enum Constant {
    Value(Node),
    Template { shape: usize, len: usize },
}

struct Splitter<'t, 'a> {
    tree: &'t Tree<'a>,
    packer: Packer,
    constants: Vec<Constant>,
}

impl Splitter<'_, '_> {
    fn value(&mut self, node: Node) -> Result<(), Damaged> {
        match node {
            Node::Array(array) if self.tree.has_objects(node) => self.array(array)?,
            Node::Array(array) if self.tree.values(array).is_empty() => self.packer.list(0),
            Node::Array(_) | Node::String(_) => {
                self.constants.push(Constant::Value(node));
                self.packer.token(kind::CONSTANT, 0);
            }
            Node::Object(object) => self.object(object)?,
            Node::Seen(object) => self.packer.token(kind::SEEN, object as u64),
            Node::Case(form) => self.packer.token(kind::OBJECT, form as u64),
            _ => put_scalar(&mut self.packer, node),
        }
        Ok(())
    }

    fn array(&mut self, array: usize) -> Result<(), Damaged> {
        let values = self.tree.values(array);
        match self.tree.shape(array) {
            Some(shape) => {
                self.constants.push(Constant::Template { shape, len: values.len() });
                self.packer.token(kind::TEMPLATE, 0);
            }
            None => self.packer.list(values.len()),
        }
        values.iter().try_for_each(|&value| self.value(value))
    }

    fn object(&mut self, object: usize) -> Result<(), Damaged> {
        let (form, values) = self.tree.object(object);
        self.packer.token(kind::OBJECT, form as u64);
        match (self.tree.forms()[form].way, values) {
            // An object has its table to itself.
            (Way::Table, &[Node::Array(table)]) => self.array(table),
            (Way::Table, _) => Err(Damaged),
            _ => values.iter().try_for_each(|&value| self.value(value)),
        }
    }
}

struct Kept {
    /// By the array's position in the tree.
    numbers: Vec<Option<u64>>,
    count: u64,
}

/// For a node without objects.
fn repack(tree: &Tree, node: Node, packer: &mut Packer, kept: &mut Kept) {
    let array = match node {
        Node::Array(array) => array,
        Node::String(string) => return packer.string(tree.string(string)),
        _ => return put_scalar(packer, node),
    };
    if let Some(number) = kept.numbers[array] {
        return packer.token(kind::KEPT, number);
    }
    let keys = tree.elements(array).map(|(key, _)| match key {
        Node::Int(int) => Key::Int(int),
        Node::String(string) => Key::of_bytes(tree.string(string)),
        _ => unreachable!("a key is an int or a string"),
    });
    packer.token(kind::KEEP, 0);
    // A template has to stay a map, whatever its keys.
    if tree.shape(array).is_some() {
        packer.map(keys);
    } else {
        packer.list(keys.len());
    }
    for &value in tree.values(array) {
        repack(tree, value, packer, kept);
    }
    kept.numbers[array] = Some(kept.count);
    kept.count += 1;
}

fn put_scalar(packer: &mut Packer, node: Node) {
    match node {
        Node::Bool(flag) => packer.simple(Some(flag)),
        Node::Int(int) => packer.int(int),
        Node::Float(float) => packer.float(float),
        _ => packer.simple(None),
    }
}
