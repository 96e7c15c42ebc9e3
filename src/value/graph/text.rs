//! A graph as the text that `serialize()` would have given for its value. Makes no object, and loads no class.

use std::io::Write;

use super::program::{DYNAMIC, Damaged, Graph, MAX_DEPTH, Op};
use crate::zend::{Array, ArrayKey, PhpResult, Thrown, View, Zval, guarded, serializer};

enum Stop {
    Thrown(Thrown),
    Damaged,
}

impl From<Damaged> for Stop {
    fn from(_: Damaged) -> Self {
        Self::Damaged
    }
}

struct Writer<'a> {
    graph: Graph<'a>,
    text: Vec<u8>,
    /// The serializer numbers every value from 1, and names an object that it has met before by that.
    values: u32,
    objects: Vec<u32>,
    cases: Vec<Option<u32>>,
}

/// None if the graph is damaged.
pub fn text_of(parts: &Zval) -> PhpResult<Option<Zval>> {
    let Ok(graph) = Graph::open(parts) else { return Ok(None) };
    let cases = vec![None; graph.fingerprints.len()];
    let mut writer = Writer { graph, text: Vec::new(), values: 0, objects: Vec::new(), cases };
    match writer.value(0) {
        Ok(()) => guarded(|| Some(writer.text.as_slice().into())),
        Err(Stop::Thrown(thrown)) => Err(thrown),
        Err(Stop::Damaged) => Ok(None),
    }
}

impl Writer<'_> {
    fn value(&mut self, depth: u32) -> Result<(), Stop> {
        let op = self.graph.op()?;
        self.run(op, depth)
    }

    fn run(&mut self, op: Op, depth: u32) -> Result<(), Stop> {
        if let Op::Constant(_) = op {
            let constant = self.graph.constant()?;
            return self.plain(constant);
        }
        self.values += 1;
        match op {
            _ if depth > MAX_DEPTH => Err(Stop::Damaged),
            Op::Constant(_) | Op::Array(_) => {
                self.text.extend(b"a:");
                self.body(op, depth)
            }
            Op::Object(class) => self.object(class, depth),
            Op::Data(class) => {
                self.begin_object(class)?;
                let op = self.graph.op()?;
                self.body(op, depth)
            }
            Op::Date(class) => {
                self.begin_object(class)?;
                self.graph.words::<5>()?;
                self.body(Op::Constant(0), depth)
            }
            Op::Case(class) => self.case(class),
            Op::Slot(_) => Err(Stop::Damaged),
            Op::Seen(number) => self.refer_to(*self.objects.get(number as usize).ok_or(Damaged)?),
        }
    }

    /// The count and the elements of the array that `op` makes.
    fn body(&mut self, op: Op, depth: u32) -> Result<(), Stop> {
        let replaced = match op {
            Op::Constant(_) => 0,
            Op::Array(count) => count,
            _ => return Err(Stop::Damaged),
        };
        let array = self.graph.constant()?.as_array().ok_or(Damaged)?;
        self.elements(array, replaced, depth)
    }

    fn elements(&mut self, array: &Array, mut replaced: u32, depth: u32) -> Result<(), Stop> {
        self.print(format_args!("{}:{{", array.len()));
        let mut next = None;
        for ((key, element), position) in array.slots().zip(0..) {
            if next.is_none() && replaced != 0 {
                (next, replaced) = (Some(self.graph.word()?), replaced - 1);
            }
            self.key(key);
            if next.take_if(|next| *next == position).is_some() { self.value(depth + 1) } else { self.plain(element) }?;
        }
        self.text.push(b'}');
        Ok(())
    }

    fn object(&mut self, class: u32, depth: u32) -> Result<(), Stop> {
        self.begin_object(class)?;
        let (slot_names, count) = (self.graph.names(class)?.1, self.graph.word()?);
        self.print(format_args!("{count}:{{"));
        for _ in 0..count {
            let op = self.graph.op()?;
            let name = match op {
                Op::Slot(DYNAMIC) => self.graph.constant()?,
                Op::Slot(slot) | Op::Constant(slot) => slot_names.get(slot as usize).ok_or(Damaged)?,
                _ => return Err(Stop::Damaged),
            };
            self.key(name.as_int().map(ArrayKey::Int).or(name.as_string().map(ArrayKey::String)).ok_or(Damaged)?);
            let op = if let Op::Slot(_) = op { self.graph.op()? } else { op };
            self.run(op, depth + 1)?;
        }
        self.text.push(b'}');
        Ok(())
    }

    fn key(&mut self, key: ArrayKey) {
        match key {
            ArrayKey::Int(int) => self.print(format_args!("i:{int};")),
            ArrayKey::String(string) => self.quoted('s', &[string.bytes()], ';'),
        }
    }

    fn begin_object(&mut self, class: u32) -> Result<(), Stop> {
        self.objects.push(self.values);
        self.quoted('O', &[self.graph.names(class)?.0], ':');
        Ok(())
    }

    fn case(&mut self, class: u32) -> Result<(), Stop> {
        let number = *self.cases.get_mut(class as usize).ok_or(Damaged)?.get_or_insert(self.values);
        if number != self.values {
            return self.refer_to(number);
        }
        let (name, case) = self.graph.names(class)?;
        self.quoted('E', &[name, b":", case.first().and_then(Zval::as_bytes).ok_or(Damaged)?], ';');
        Ok(())
    }

    fn refer_to(&mut self, number: u32) -> Result<(), Stop> {
        self.print(format_args!("r:{number};"));
        Ok(())
    }

    fn plain(&mut self, value: &Zval) -> Result<(), Stop> {
        self.values += 1;
        match value.view() {
            View::Null => self.text.extend(b"N;"),
            View::Bool(flag) => self.print(format_args!("b:{};", u8::from(flag))),
            View::Int(int) => self.print(format_args!("i:{int};")),
            View::Float(_) => {
                self.text.extend(serializer::serialize(value).map_err(Stop::Thrown)?.as_bytes().ok_or(Damaged)?);
            }
            View::String(string) => self.quoted('s', &[string.bytes()], ';'),
            View::Array(array) => {
                self.text.extend(b"a:");
                self.elements(array, 0, 0)?;
            }
            _ => return Err(Stop::Damaged),
        }
        Ok(())
    }

    fn quoted(&mut self, kind: char, parts: &[&[u8]], end: char) {
        self.print(format_args!("{kind}:{}:\"", parts.iter().map(|part| part.len()).sum::<usize>()));
        self.text.extend(parts.iter().copied().flatten());
        self.print(format_args!("\"{end}"));
    }

    fn print(&mut self, text: std::fmt::Arguments) {
        self.text.write_fmt(text).expect("a vector takes any text");
    }
}
