//! Packed bytes to PHP values, in one pass. No hook is called until the whole value is there.

mod classes;
mod objects;

use std::ptr::NonNull;

use classes::Classes;
use objects::Objects;

use super::packed::{Damaged, Input, MAX_LEVELS, Packed, Token, code, kind};
use super::stored::Fidelity;
use crate::zend::{Array, ArrayKey, Blank, Scoped, Str, Thrown, Zval, guarded};

/// Tables that have grown past this are given back to the system.
const KEPT_BYTES: usize = 256 << 10;

/// Why there is no value.
pub enum Stop {
    Thrown(Thrown),
    Damaged,
    /// A class has changed since the write, or the value always needs PHP's own `unserialize()`.
    NeedsText,
    /// The class with this fingerprint cannot be loaded.
    LostClass(u64),
}

pub struct Unpacker {
    classes: Classes,
    /// Empty, and kept only for their memory.
    spare: Scoped<Option<Box<Tables>>>,
}

/// What later tokens refer to, by number. The value owns the strings and arrays, and loses none while it is made.
#[derive(Default)]
struct Tables {
    strings: Vec<NonNull<Str>>,
    /// The first map of each shape, and the next key that goes with its keys.
    shapes: Vec<(NonNull<Array>, i64)>,
    /// Each with the levels that it has.
    kept: Vec<(NonNull<Array>, u32)>,
    objects: Objects,
}

struct Run<'a> {
    input: Input<'a>,
    constants: &'a [Zval],
    tables: &'a mut Tables,
    classes: &'a Classes,
    is_graph: bool,
    elements_left: usize,
    deepest: u32,
}

impl From<Thrown> for Stop {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl From<Damaged> for Stop {
    fn from(_: Damaged) -> Self {
        Self::Damaged
    }
}

impl Unpacker {
    pub const fn new() -> Self {
        Self { classes: Classes::new(), spare: Scoped::new(None) }
    }

    /// For when no value of the request is used any more.
    pub fn end_request(&self) {
        self.classes.end_request();
    }

    /// `constants` are those of a skeleton. Passes on what a hook or an autoloader throws.
    #[inline]
    pub fn unpack(&self, packed: &Packed, constants: &[Zval], fidelity: Fidelity) -> Result<Zval, Stop> {
        let mut tables = self.spare.take().unwrap_or_default();
        let value = self.unpack_with(&mut tables, packed, constants, fidelity);
        tables.strings.clear();
        tables.shapes.clear();
        tables.kept.clear();
        let entries = tables.strings.capacity() + (tables.shapes.capacity() + tables.kept.capacity()) * 2;
        if entries * size_of::<usize>() + tables.objects.capacity_bytes() <= KEPT_BYTES {
            self.spare.set(Some(tables));
        }
        value
    }

    #[inline(always)]
    fn unpack_with(
        &self,
        tables: &mut Tables,
        packed: &Packed,
        constants: &[Zval],
        fidelity: Fidelity,
    ) -> Result<Zval, Stop> {
        let mut run = Run {
            input: packed.value(),
            constants,
            tables,
            classes: &self.classes,
            is_graph: packed.graph.is_some(),
            elements_left: packed.max_elements(),
            deepest: 0,
        };
        match packed.graph {
            Some(graph) => run.graph(packed, graph.depth, fidelity),
            None => Some(guarded(|| run.value(0))??).filter(|root| root.as_array().is_some()).ok_or(Stop::Damaged),
        }
    }
}

impl Run<'_> {
    /// The value lies in `depth` arrays and objects.
    #[inline(always)]
    fn value(&mut self, depth: u32) -> Result<Zval, Stop> {
        let token = self.input.token()?;
        Ok(match token.kind {
            kind::SIMPLE if (code::NULL.into()..=code::TRUE.into()).contains(&token.number) => {
                Zval::scalar(token.number as u8, 0)
            }
            kind::INT => token.number.cast_signed().into(),
            kind::NEGATIVE => (!token.number.cast_signed()).into(),
            kind::FLOAT => token.float().into(),
            kind::STRING => self.new_string(token.number)?,
            kind::KNOWN_STRING => self.known_string(token.number)?,
            kind::CONSTANT => self.constants.split_off_first().ok_or(Damaged)?.clone(),
            kind::KEPT => self.kept(token.number, depth)?,
            kind::KEEP => self.keep(depth)?,
            kind::OBJECT => self.object(token.number, depth + 1)?,
            kind::SEEN => self.tables.objects.seen(token.number)?,
            _ => self.array(token, depth + 1)?,
        })
    }

    #[inline(always)]
    fn new_string(&mut self, len: u64) -> Result<Zval, Damaged> {
        let string = Zval::from(self.input.bytes(len)?);
        self.tables.strings.push(string.as_string().ok_or(Damaged)?.into());
        Ok(string)
    }

    #[inline(always)]
    fn known_string(&self, number: u64) -> Result<Zval, Damaged> {
        // SAFETY: the value that is being made still has the string.
        Ok(unsafe { self.tables.strings.get(number as usize).ok_or(Damaged)?.as_ref() }.into())
    }

    #[inline(never)]
    fn keep(&mut self, depth: u32) -> Result<Zval, Stop> {
        let deepest_before = std::mem::take(&mut self.deepest);
        let token = self.input.token()?;
        let array = self.array(token, depth + 1)?;
        self.tables.kept.push((array.as_array().ok_or(Damaged)?.into(), self.deepest - depth));
        self.deepest = self.deepest.max(deepest_before);
        Ok(array)
    }

    #[inline(always)]
    fn kept(&mut self, number: u64, depth: u32) -> Result<Zval, Damaged> {
        let &(array, height) = self.tables.kept.get(number as usize).ok_or(Damaged)?;
        self.reach(depth + height)?;
        // SAFETY: the value that is being made still has the array.
        Ok(unsafe { array.as_ref() }.into())
    }

    /// The array that starts with `token`, which is the `depth`th level.
    #[inline(never)]
    fn array(&mut self, token: Token, depth: u32) -> Result<Zval, Stop> {
        self.reach(depth)?;
        let blank = match token.kind {
            kind::LIST if token.number == 0 => return Ok(Zval::empty_array()),
            kind::NEXT_KEY => self.blank_with_next_key(token.next_key())?,
            _ => self.blank(token)?,
        };
        blank.fill(
            #[inline(always)]
            || self.value(depth),
        )
    }

    #[inline(always)]
    fn blank(&mut self, token: Token) -> Result<Blank, Damaged> {
        let (template, next_key) = match token.kind {
            kind::LIST => return Ok(Blank::list(self.spend(token.number)?)),
            kind::NEW_MAP => return self.new_map(token.number),
            kind::MAP => {
                let &(first, next_key) = self.tables.shapes.get(token.number as usize).ok_or(Damaged)?;
                // SAFETY: the value that is being made still has the map.
                (unsafe { first.as_ref() }, next_key)
            }
            kind::TEMPLATE => {
                let template = self.constants.split_off_first().and_then(Zval::as_array).ok_or(Damaged)?;
                (template, template.next_key())
            }
            _ => return Err(Damaged),
        };
        self.spend(template.len() as u64)?;
        Blank::like(template, next_key).ok_or(Damaged)
    }

    #[inline(never)]
    fn blank_with_next_key(&mut self, next_key: i64) -> Result<Blank, Damaged> {
        let token = self.input.token()?;
        let mut blank = self.blank(token)?;
        if !self.is_graph {
            blank.set_next_key(next_key);
        }
        Ok(blank)
    }

    #[inline(never)]
    fn new_map(&mut self, len: u64) -> Result<Blank, Damaged> {
        let mut blank = Blank::map(self.spend(len)?);
        for _ in 0..len {
            let key = self.key()?;
            blank.add_key(key.as_string().map_or(ArrayKey::Int(key.payload().cast_signed()), ArrayKey::String));
            key.release_quietly();
        }
        self.tables.shapes.push((blank.as_array().into(), blank.as_array().next_key()));
        Ok(blank)
    }

    /// An int or a string.
    #[inline(always)]
    fn key(&mut self) -> Result<Zval, Damaged> {
        let token = self.input.token()?;
        match token.kind {
            kind::STRING => self.new_string(token.number),
            kind::KNOWN_STRING => self.known_string(token.number),
            _ => Ok(token.as_int().ok_or(Damaged)?.into()),
        }
    }

    /// Keeps what is allocated in proportion to the bytes.
    #[inline(always)]
    fn spend(&mut self, elements: u64) -> Result<usize, Damaged> {
        self.elements_left = self.elements_left.checked_sub(elements as usize).ok_or(Damaged)?;
        Ok(elements as usize)
    }

    #[inline(always)]
    fn reach(&mut self, depth: u32) -> Result<(), Damaged> {
        self.deepest = self.deepest.max(depth);
        if depth > MAX_LEVELS { Err(Damaged) } else { Ok(()) }
    }
}
