//! A packed value taken apart, for all that is done with it without making PHP values.

use std::borrow::Cow;
use std::ops::Range;

use super::forms::{DATE_INTS, DYNAMIC, Form, Way};
use super::input::{Damaged, Input, Packed, Token};
use super::{MAX_LEVELS, code, kind, next_key_of_list, next_key_of_map};

/// Strings, arrays and objects are named by their positions in the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(usize),
    Array(usize),
    Object(usize),
    /// The object at this position, again.
    Seen(usize),
    /// By its form.
    Case(usize),
    /// Only in a tree that was parsed `with_references`.
    Reference(usize),
}

/// Says that the value at a position of the packed bytes lay in a PHP reference.
#[derive(Clone, Copy)]
pub struct Reference {
    pub position: usize,
    /// The same wherever that reference comes.
    pub id: u64,
}

/// What was stored once is here once, however often the value has it.
pub struct Tree<'a> {
    pub root: Node,
    strings: Vec<Cow<'a, [u8]>>,
    arrays: Vec<Array>,
    objects: Vec<Object>,
    /// The keys of each shape, and the values of each array and object, side by side.
    nodes: Vec<Node>,
    forms: Vec<Form<'a>>,
    /// The id of each, and the value in it.
    references: Vec<(u64, Node)>,
}

#[derive(Clone)]
struct Array {
    /// The first of them. None for a list.
    keys: Option<usize>,
    values: Range<usize>,
    next_key: i64,
    /// The levels that it has, its own included.
    height: u32,
    has_objects: bool,
}

struct Object {
    form: usize,
    values: Range<usize>,
}

impl<'a> Tree<'a> {
    pub fn parse(packed: &Packed<'a>) -> Result<Self, Damaged> {
        Self::with_references(packed, &[])
    }

    /// The references are in the order of their positions.
    pub fn with_references(packed: &Packed<'a>, references: &'a [Reference]) -> Result<Self, Damaged> {
        let mut tree = Self::of_scalar(Node::Null);
        tree.forms = packed.forms().collect::<Result<_, _>>()?;
        let mut parser = Parser {
            tree,
            input: packed.value(),
            input_len: packed.value().rest().len(),
            references,
            is_graph: packed.graph.is_some(),
            elements_left: packed.max_elements(),
            shapes: Vec::new(),
            kept: Vec::new(),
        };
        parser.tree.root = parser.value(0)?;
        if parser.is_graph || matches!(parser.tree.root, Node::Array(_)) { Ok(parser.tree) } else { Err(Damaged) }
    }

    pub fn of_scalar(root: Node) -> Self {
        Self {
            root,
            strings: Vec::new(),
            arrays: Vec::new(),
            objects: Vec::new(),
            nodes: Vec::new(),
            forms: Vec::new(),
            references: Vec::new(),
        }
    }

    pub fn of_string(bytes: &'a [u8]) -> Self {
        Self { strings: vec![bytes.into()], ..Self::of_scalar(Node::String(0)) }
    }

    pub fn string(&self, string: usize) -> &[u8] {
        &self.strings[string]
    }

    /// As `string`, for use after the tree is gone.
    pub fn lasting_string(&self, string: usize) -> Cow<'a, [u8]> {
        self.strings[string].clone()
    }

    pub fn string_count(&self) -> usize {
        self.strings.len()
    }

    pub fn array_count(&self) -> usize {
        self.arrays.len()
    }

    pub fn values(&self, array: usize) -> &[Node] {
        &self.nodes[self.arrays[array].values.clone()]
    }

    /// Keys, which are ints or strings, and values.
    pub fn elements(&self, array: usize) -> impl ExactSizeIterator<Item = (Node, Node)> + Clone {
        let keys = self.arrays[array].keys;
        let key =
            move |index: usize| keys.map_or(Node::Int(index.cast_signed() as i64), |keys| self.nodes[keys + index]);
        self.values(array).iter().enumerate().map(move |(index, &value)| (key(index), value))
    }

    /// A number that maps have in common only if they have the same keys. None for a list.
    pub fn shape(&self, array: usize) -> Option<usize> {
        self.arrays[array].keys
    }

    /// What `$array[] =` would use.
    pub fn next_key(&self, array: usize) -> i64 {
        self.arrays[array].next_key
    }

    pub fn has_objects(&self, node: Node) -> bool {
        match node {
            Node::Array(array) => self.arrays[array].has_objects,
            _ => matches!(node, Node::Object(_) | Node::Seen(_) | Node::Case(_)),
        }
    }

    /// The number of its form, and the values that the form calls for.
    pub fn object(&self, object: usize) -> (usize, &[Node]) {
        let Object { form, values } = &self.objects[object];
        (*form, &self.nodes[values.clone()])
    }

    pub fn reference(&self, reference: usize) -> (u64, Node) {
        self.references[reference]
    }

    pub fn forms(&self) -> &[Form<'a>] {
        &self.forms
    }

    pub(super) fn add_string(&mut self, bytes: impl Into<Cow<'a, [u8]>>) -> Node {
        self.strings.push(bytes.into());
        Node::String(self.strings.len() - 1)
    }

    /// An array without objects: a list, or a map of the given shape.
    pub(super) fn add_array(&mut self, keys: Option<usize>, values: &[Node]) -> Node {
        let start = self.nodes.len();
        self.nodes.extend(values);
        Node::Array(self.close_array(keys, start..self.nodes.len()))
    }

    fn close_array(&mut self, keys: Option<usize>, values: Range<usize>) -> usize {
        let next_key = match keys {
            Some(first) => next_key_after(&self.nodes[first..][..values.len()]),
            None => next_key_of_list(values.len()),
        };
        let mut array = Array { keys, values: values.clone(), next_key, height: 1, has_objects: false };
        for &value in &self.nodes[values] {
            array.has_objects |= self.has_objects(value);
            if let Node::Array(inner) = value {
                array.height = array.height.max(self.arrays[inner].height + 1);
            }
        }
        self.arrays.push(array);
        self.arrays.len() - 1
    }
}

fn next_key_after(keys: &[Node]) -> i64 {
    let ints = keys.iter().filter_map(|key| if let Node::Int(int) = key { Some(int) } else { None });
    next_key_of_map(ints.copied())
}

struct Parser<'a> {
    tree: Tree<'a>,
    input: Input<'a>,
    input_len: usize,
    /// Those that are still to come.
    references: &'a [Reference],
    is_graph: bool,
    elements_left: usize,
    shapes: Vec<Range<usize>>,
    kept: Vec<usize>,
}

impl Parser<'_> {
    /// The value lies in `depth` arrays and objects.
    fn value(&mut self, depth: u32) -> Result<Node, Damaged> {
        if let [next, later @ ..] = self.references
            && next.position == self.input_len - self.input.rest().len()
        {
            self.references = later;
            let value = self.value(depth)?;
            self.tree.references.push((next.id, value));
            return Ok(Node::Reference(self.tree.references.len() - 1));
        }
        let token = self.input.token()?;
        let number = token.number as usize;
        match token.kind {
            kind::SIMPLE => match u8::try_from(number) {
                Ok(code::NULL) => Ok(Node::Null),
                Ok(flag @ (code::FALSE | code::TRUE)) => Ok(Node::Bool(flag == code::TRUE)),
                _ => Err(Damaged),
            },
            kind::FLOAT => Ok(Node::Float(token.float())),
            kind::LIST | kind::NEW_MAP | kind::MAP | kind::NEXT_KEY => self.array(token, depth + 1).map(Node::Array),
            kind::KEEP => {
                let token = self.input.token()?;
                let array = self.array(token, depth + 1)?;
                self.kept.push(array);
                Ok(Node::Array(array))
            }
            kind::KEPT => {
                let &array = self.kept.get(number).ok_or(Damaged)?;
                let Array { height, has_objects, .. } = self.tree.arrays[array];
                if has_objects || depth + height > MAX_LEVELS { Err(Damaged) } else { Ok(Node::Array(array)) }
            }
            kind::OBJECT => self.object(number, depth + 1),
            kind::SEEN if number < self.tree.objects.len() => Ok(Node::Seen(number)),
            _ => self.key(token),
        }
    }

    fn key(&mut self, token: Token) -> Result<Node, Damaged> {
        match token.kind {
            kind::STRING => Ok(self.tree.add_string(self.input.bytes(token.number)?)),
            kind::KNOWN_STRING if token.number < self.tree.strings.len() as u64 => {
                Ok(Node::String(token.number as usize))
            }
            _ => token.as_int().map(Node::Int).ok_or(Damaged),
        }
    }

    fn array(&mut self, mut token: Token, depth: u32) -> Result<usize, Damaged> {
        let mut next_key = None;
        if token.kind == kind::NEXT_KEY {
            next_key = (!self.is_graph).then_some(token.next_key());
            token = self.input.token()?;
        }
        let number = token.number as usize;
        let keys = match token.kind {
            kind::LIST => None,
            kind::NEW_MAP if number != 0 => Some(self.shape(number)?),
            kind::MAP => Some(self.shapes.get(number).ok_or(Damaged)?.clone()),
            _ => return Err(Damaged),
        };
        let values = self.values(keys.as_ref().map_or(number, Range::len), depth)?;
        let array = self.tree.close_array(keys.map(|keys| keys.start), values);
        if let Some(next_key) = next_key {
            let array = &mut self.tree.arrays[array];
            array.next_key = if array.values.is_empty() { next_key } else { next_key.max(array.next_key) };
        }
        Ok(array)
    }

    fn shape(&mut self, len: usize) -> Result<Range<usize>, Damaged> {
        let keys = self.make_room(len)?;
        for place in keys.clone() {
            let token = self.input.token()?;
            self.tree.nodes[place] = self.key(token)?;
        }
        self.shapes.push(keys.clone());
        Ok(keys)
    }

    fn object(&mut self, number: usize, depth: u32) -> Result<Node, Damaged> {
        let form = *self.tree.forms.get(number).ok_or(Damaged)?;
        let count = match form.way {
            Way::Case => return Ok(Node::Case(number)),
            Way::Slots => form.property_count + form.slots().filter(|&slot| slot == DYNAMIC).count(),
            Way::Table | Way::Data => 1,
            Way::Date => DATE_INTS,
        };
        let object = self.tree.objects.len();
        self.tree.objects.push(Object { form: number, values: 0..0 });
        self.tree.objects[object].values = self.values(count, depth)?;
        Ok(Node::Object(object))
    }

    fn values(&mut self, count: usize, depth: u32) -> Result<Range<usize>, Damaged> {
        if depth > MAX_LEVELS {
            return Err(Damaged);
        }
        let places = self.make_room(count)?;
        for place in places.clone() {
            self.tree.nodes[place] = self.value(depth)?;
        }
        Ok(places)
    }

    fn make_room(&mut self, count: usize) -> Result<Range<usize>, Damaged> {
        self.elements_left = self.elements_left.checked_sub(count).ok_or(Damaged)?;
        let start = self.tree.nodes.len();
        self.tree.nodes.resize(start + count, Node::Null);
        Ok(start..start + count)
    }
}
