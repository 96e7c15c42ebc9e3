//! A tree as the text that `serialize()` would have given for its value. Makes no object, and loads no class.

use std::io::Write;

use hashbrown::HashMap;

use super::dates::{Moment, ZoneName};
use super::packed::forms::{DYNAMIC, Form, Way};
use super::packed::{Damaged, Node, Tree};
use crate::zend::{PhpResult, Thrown, Zval, serializer};

const INCOMPLETE_CLASS: &[u8] = b"__PHP_Incomplete_Class";
const INCOMPLETE_NAME: &[u8] = b"__PHP_Incomplete_Class_Name";

#[derive(Clone, Copy)]
pub struct Options {
    /// The text ends soon after so many bytes, wherever that is.
    pub max_bytes: usize,
    /// The fingerprint of a class that has just been looked for in vain. Its first object is written as the incomplete
    /// one that it becomes, so that the autoloaders are not asked once more.
    pub lost_class: Option<u64>,
}

enum Stop {
    Thrown(Thrown),
    Damaged,
    Full,
}

struct Writer<'t, 'a> {
    tree: &'t Tree<'a>,
    options: Options,
    text: Vec<u8>,
    /// The serializer numbers every value from 1, and names an object that it has met before by that.
    values: u64,
    objects: Vec<u64>,
    /// By form.
    cases: Vec<Option<u64>>,
    /// By id.
    references: HashMap<u64, u64>,
}

impl Options {
    pub const WHOLE: Self = Self { max_bytes: usize::MAX, lost_class: None };
}

impl From<Damaged> for Stop {
    fn from(_: Damaged) -> Self {
        Self::Damaged
    }
}

/// None if the tree is damaged.
pub fn text_of(tree: &Tree, options: Options) -> PhpResult<Option<Vec<u8>>> {
    let mut writer = Writer {
        tree,
        options,
        text: Vec::new(),
        values: 0,
        objects: Vec::new(),
        cases: vec![None; tree.forms().len()],
        references: HashMap::new(),
    };
    match writer.value(tree.root) {
        Ok(()) | Err(Stop::Full) => Ok(Some(writer.text)),
        Err(Stop::Thrown(thrown)) => Err(thrown),
        Err(Stop::Damaged) => Ok(None),
    }
}

impl Writer<'_, '_> {
    fn value(&mut self, node: Node) -> Result<(), Stop> {
        if self.text.len() > self.options.max_bytes {
            return Err(Stop::Full);
        }
        self.values += 1;
        match node {
            Node::Null => self.text.extend(b"N;"),
            Node::Bool(flag) => self.print(format_args!("b:{};", u8::from(flag))),
            Node::Int(_) | Node::String(_) => self.key(node)?,
            Node::Float(float) => {
                self.text.extend(
                    serializer::serialize(&Zval::from(float)).map_err(Stop::Thrown)?.as_bytes().ok_or(Damaged)?,
                );
            }
            Node::Array(array) => {
                self.print(format_args!("a:{}:{{", self.tree.values(array).len()));
                self.elements(array)?;
            }
            Node::Object(object) => self.object(object)?,
            Node::Seen(object) => self.refer_to(*self.objects.get(object).ok_or(Damaged)?),
            Node::Case(form) => self.case(form)?,
            Node::Reference(reference) => self.reference(reference)?,
        }
        Ok(())
    }

    /// It has no number of its own: its value has one, where that first comes.
    fn reference(&mut self, reference: usize) -> Result<(), Stop> {
        let (id, value) = self.tree.reference(reference);
        let number = match value {
            Node::Object(_) => self.values,
            Node::Seen(object) => *self.objects.get(object).ok_or(Damaged)?,
            Node::Case(form) => self.cases[form].unwrap_or(self.values),
            _ => *self.references.entry(id).or_insert(self.values),
        };
        let is_first = number == self.values;
        self.values -= 1;
        if is_first {
            return self.value(value);
        }
        self.print(format_args!("R:{number};"));
        Ok(())
    }

    fn key(&mut self, key: Node) -> Result<(), Damaged> {
        match key {
            Node::Int(int) => self.print(format_args!("i:{int};")),
            Node::String(string) => self.string(self.tree.string(string)),
            _ => return Err(Damaged),
        }
        Ok(())
    }

    /// With the closing brace.
    fn elements(&mut self, array: usize) -> Result<(), Stop> {
        for (key, value) in self.tree.elements(array) {
            self.key(key)?;
            self.value(value)?;
        }
        self.text.push(b'}');
        Ok(())
    }

    fn object(&mut self, object: usize) -> Result<(), Stop> {
        let (form, values) = self.tree.object(object);
        let form = &self.tree.forms()[form];
        match (form.way, values) {
            (Way::Slots, _) => self.properties(form, values),
            (Way::Table | Way::Data, &[Node::Array(array)]) => {
                self.begin_object(form, self.tree.values(array).len())?;
                self.elements(array)
            }
            (Way::Date, &[Node::Int(timestamp), Node::Int(wall_clock), Node::Int(microseconds)]) => {
                self.date(form, Moment::from_ints([timestamp, wall_clock, microseconds]))
            }
            _ => Err(Stop::Damaged),
        }
    }

    fn begin_object(&mut self, form: &Form, properties: usize) -> Result<(), Damaged> {
        self.objects.push(self.values);
        let class = form.names()?.0;
        if self.options.lost_class.take_if(|lost| *lost == form.fingerprint).is_none() {
            self.quoted('O', &[class], ':');
            self.print(format_args!("{properties}:{{"));
            return Ok(());
        }
        self.quoted('O', &[INCOMPLETE_CLASS], ':');
        self.print(format_args!("{}:{{", properties + 1));
        self.string(INCOMPLETE_NAME);
        self.string(class);
        self.values += 1;
        Ok(())
    }

    fn properties(&mut self, form: &Form, mut values: &[Node]) -> Result<(), Stop> {
        self.begin_object(form, form.property_count)?;
        let mut names = form.names()?.1;
        let mut next = || values.split_off_first().copied().ok_or(Damaged);
        for slot in form.slots() {
            let name = names.take()?;
            if slot == DYNAMIC {
                self.key(next()?)?;
            } else {
                self.string(name);
            }
            self.value(next()?)?;
        }
        self.text.push(b'}');
        Ok(())
    }

    fn date(&mut self, form: &Form, moment: Moment) -> Result<(), Stop> {
        let zone = ZoneName::from_bytes(form.names()?.1.take()?);
        self.begin_object(form, 3)?;
        self.string(b"date");
        self.string(moment.text().as_bytes());
        self.string(b"timezone_type");
        self.key(Node::Int(zone.kind()))?;
        self.string(b"timezone");
        self.string(zone.name());
        self.text.push(b'}');
        self.values += 3;
        Ok(())
    }

    fn case(&mut self, form: usize) -> Result<(), Damaged> {
        let number = *self.cases[form].get_or_insert(self.values);
        if number == self.values {
            let (class, mut names) = self.tree.forms()[form].names()?;
            self.quoted('E', &[class, b":", names.take()?], ';');
        } else {
            self.refer_to(number);
        }
        Ok(())
    }

    fn refer_to(&mut self, number: u64) {
        self.print(format_args!("r:{number};"));
    }

    fn string(&mut self, bytes: &[u8]) {
        self.quoted('s', &[bytes], ';');
    }

    fn quoted(&mut self, kind: char, parts: &[&[u8]], end: char) {
        self.print(format_args!("{kind}:{}:\"", parts.iter().map(|part| part.len()).sum::<usize>()));
        for part in parts {
            self.text.extend_from_slice(part);
        }
        self.print(format_args!("\"{end}"));
    }

    fn print(&mut self, text: std::fmt::Arguments) {
        self.text.write_fmt(text).expect("a vector takes any text");
    }
}
