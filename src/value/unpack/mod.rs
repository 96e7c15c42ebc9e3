//! Packed bytes to PHP values, in one pass. No hook is called until the whole value is there.

mod classes;
mod key_names;
mod objects;

use std::ptr::NonNull;

use classes::Classes;
use key_names::KeyNames;
use objects::Objects;

use super::packed::{Damaged, Input, MAX_LEVELS, Packed, Text, Token, code, kind};
use super::stored::Fidelity;
use crate::zend::{Array, ArrayKey, Blank, Filled, Place, Scoped, Str, Thrown, Zval, guarded};

/// Tables that have grown past this are given back to the system.
const KEPT_BYTES: usize = 256 << 10;
/// A map with more keys is a dictionary, whose keys are data and not names.
const MAX_NAMED_KEYS: u64 = 64;

/// Why there is no value.
pub enum Stop {
    Thrown(Thrown),
    Damaged,
    /// A class has changed since the write, or the value always needs PHP's own `unserialize()`.
    NeedsText,
}

/// As `Stop`, which is kept to one byte.
pub enum Failure {
    Stopped(Stop),
    /// The class with this fingerprint cannot be loaded.
    LostClass(u64),
}

pub struct Unpacker {
    classes: Classes,
    key_names: KeyNames,
    /// Empty, and kept only for their memory.
    spare: Scoped<Option<Box<Tables>>>,
}

/// What later tokens refer to, by number. The value owns the strings and arrays, and loses none while it is made.
#[derive(Default)]
struct Tables {
    strings: Vec<NonNull<Str>>,
    shapes: Vec<Shape>,
    /// Each with the levels that it has.
    kept: Vec<(NonNull<Array>, u32)>,
    objects: Objects,
}

#[derive(Clone, Copy)]
struct Shape {
    first_map: NonNull<Array>,
    len: u64,
    next_key: i64,
}

struct Run<'a> {
    input: Input<'a>,
    constants: &'a [Zval],
    tables: &'a mut Tables,
    classes: &'a Classes,
    key_names: &'a KeyNames,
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

impl<T: Into<Stop>> From<T> for Failure {
    fn from(stop: T) -> Self {
        Self::Stopped(stop.into())
    }
}

impl Unpacker {
    pub const fn new() -> Self {
        Self { classes: Classes::new(), key_names: KeyNames::new(), spare: Scoped::new(None) }
    }

    /// For when no value of the request is used any more.
    pub fn end_request(&self) {
        self.classes.end_request();
        self.key_names.end_request();
    }

    /// `constants` are those of a skeleton. Passes on what a hook or an autoloader throws.
    #[inline]
    pub fn unpack(&self, packed: &Packed, constants: &[Zval], fidelity: Fidelity) -> Result<Zval, Failure> {
        let mut tables = self.spare.take().unwrap_or_default();
        let value = self.unpack_with(&mut tables, packed, constants, fidelity);
        tables.strings.clear();
        tables.shapes.clear();
        tables.kept.clear();
        let entries = tables.strings.capacity() + tables.shapes.capacity() * 3 + tables.kept.capacity() * 2;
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
    ) -> Result<Zval, Failure> {
        let mut run = Run {
            input: packed.value(),
            constants,
            tables,
            classes: &self.classes,
            key_names: &self.key_names,
            is_graph: packed.graph.is_some(),
            elements_left: packed.max_elements(),
            deepest: 0,
        };
        match packed.graph {
            Some(graph) => run.graph(packed, graph.depth, fidelity),
            None => {
                Some(guarded(|| run.owned_value(0))??).filter(|root| root.as_array().is_some()).ok_or(Damaged.into())
            }
        }
    }
}

impl Run<'_> {
    /// The value lies in `depth` arrays and objects.
    #[inline(always)]
    fn value(&mut self, place: Place, depth: u32) -> Result<Filled, Stop> {
        let token = self.input.token()?;
        Ok(match token.kind {
            kind::SIMPLE if (code::NULL.into()..=code::TRUE.into()).contains(&token.number) => {
                place.set(Zval::scalar(token.number as u8, 0))
            }
            kind::INT => place.set(token.number.cast_signed()),
            kind::NEGATIVE => place.set(!token.number.cast_signed()),
            kind::FLOAT => place.set(token.float()),
            kind::STRING => place.set(self.new_string(token.number)?),
            kind::KNOWN_STRING => place.set(self.known_string(token.number)?),
            kind::CONSTANT => place.set(self.constants.split_off_first().ok_or(Damaged)?.clone()),
            kind::KEPT => place.set(self.kept(token.number, depth)?),
            kind::KEEP => self.keep(place, depth)?,
            kind::OBJECT => match self.tables.objects.case(token.number) {
                Some(case) => place.set(case),
                None => self.object(place, token.number, depth + 1)?,
            },
            kind::SEEN => place.set(self.tables.objects.seen(token.number)?),
            _ => self.array(place, token, depth + 1)?,
        })
    }

    /// As `value`, for the paths that are too rare for a copy of it.
    #[inline(never)]
    fn owned_value(&mut self, depth: u32) -> Result<Zval, Stop> {
        Place::value_of(|place| self.value(place, depth))
    }

    #[inline(always)]
    fn new_string(&mut self, len: u64) -> Result<Zval, Damaged> {
        let rest = self.input.rest();
        let len = self.input.bytes(len)?.len();
        let string = Zval::string_from_start(rest, len);
        self.tables.strings.push(string.as_string().expect("the value is a string").into());
        Ok(string)
    }

    #[inline(always)]
    fn known_string(&self, number: u64) -> Result<Zval, Damaged> {
        // SAFETY: the value that is being made still has the string.
        Ok(unsafe { self.tables.strings.get(number as usize).ok_or(Damaged)?.as_ref() }.into())
    }

    #[inline(never)]
    fn keep(&mut self, place: Place, depth: u32) -> Result<Filled, Stop> {
        let deepest_before = std::mem::take(&mut self.deepest);
        let token = self.input.token()?;
        let array = Place::value_of(|place| self.array(place, token, depth + 1))?;
        self.tables.kept.push((array.as_array().ok_or(Damaged)?.into(), self.deepest - depth));
        self.deepest = self.deepest.max(deepest_before);
        Ok(place.set(array))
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
    fn array(&mut self, place: Place, token: Token, depth: u32) -> Result<Filled, Stop> {
        self.reach(depth)?;
        let blank = match token.kind {
            kind::MAP => self.known_map(token.number)?,
            kind::LIST if token.number == 0 => return Ok(place.set(Zval::empty_array())),
            _ => self.other_blank(token)?,
        };
        let array = blank.fill(
            #[inline(always)]
            |place| self.value(place, depth),
        )?;
        Ok(place.set(array))
    }

    #[inline(always)]
    fn known_map(&mut self, shape: u64) -> Result<Blank, Damaged> {
        let &Shape { first_map, len, next_key } = self.tables.shapes.get(shape as usize).ok_or(Damaged)?;
        self.spend(len)?;
        // SAFETY: the value that is being made still has the map.
        Ok(unsafe { Blank::like(first_map, next_key) })
    }

    #[inline(never)]
    fn other_blank(&mut self, token: Token) -> Result<Blank, Damaged> {
        match token.kind {
            kind::LIST => Ok(Blank::list(self.spend(token.number)?)),
            kind::NEW_MAP => self.new_map(token.number),
            kind::MAP => self.known_map(token.number),
            kind::TEMPLATE => {
                let template = self.constants.split_off_first().and_then(Zval::as_array);
                let template = template.filter(|array| Blank::is_template(array)).ok_or(Damaged)?;
                self.spend(template.len() as u64)?;
                // SAFETY: that has just been checked.
                Ok(unsafe { Blank::like(template.into(), template.next_key()) })
            }
            kind::NEXT_KEY => {
                let next = Some(self.input.token()?).filter(|next| next.kind != kind::NEXT_KEY).ok_or(Damaged)?;
                let mut blank = self.other_blank(next)?;
                if !self.is_graph {
                    blank.set_next_key(token.next_key());
                }
                Ok(blank)
            }
            _ => Err(Damaged),
        }
    }

    #[inline(never)]
    fn new_map(&mut self, len: u64) -> Result<Blank, Damaged> {
        let mut blank = Blank::map(self.spend(len)?);
        if self.add_keys(&mut blank, len).is_err() {
            blank.discard();
            return Err(Damaged);
        }
        self.tables.shapes.push(Shape { first_map: blank.address(), len, next_key: blank.next_key() });
        Ok(blank)
    }

    #[inline(always)]
    fn add_keys(&mut self, map: &mut Blank, len: u64) -> Result<(), Damaged> {
        let find_name = self.key_names.finder();
        let strings = &mut self.tables.strings;
        let mut input = self.input;
        for _ in 0..len {
            let token = input.token()?;
            if token.kind == kind::STRING {
                let rest = input.rest();
                let first_word = *rest.first_chunk().ok_or(Damaged)?;
                let bytes = input.bytes(token.number)?;
                let string = if len > MAX_NAMED_KEYS {
                    Zval::string_from_start(rest, bytes.len())
                } else if let Some(name) = find_name(Text::starting_with(first_word, bytes)) {
                    strings.push(name.into());
                    map.add_key(ArrayKey::String(name));
                    continue;
                } else {
                    Zval::string_as_key(bytes)
                };
                let key = string.as_string().expect("the value is a string");
                strings.push(key.into());
                map.add_key(ArrayKey::String(key));
                string.release_quietly();
            } else if token.kind == kind::KNOWN_STRING {
                // SAFETY: the value that is being made still has the string.
                map.add_key(ArrayKey::String(unsafe { strings.get(token.number as usize).ok_or(Damaged)?.as_ref() }));
            } else {
                map.add_key(ArrayKey::Int(token.as_int().ok_or(Damaged)?));
            }
        }
        self.input = input;
        Ok(())
    }

    /// Keeps what is allocated in proportion to the bytes.
    #[inline(always)]
    fn spend(&mut self, elements: u64) -> Result<usize, Damaged> {
        self.elements_left = self.elements_left.checked_sub(elements as usize).ok_or(Damaged)?;
        Ok(elements as usize)
    }

    #[inline(always)]
    fn reach(&mut self, depth: u32) -> Result<(), Damaged> {
        if depth > self.deepest {
            if depth > MAX_LEVELS {
                return Err(Damaged);
            }
            self.deepest = depth;
        }
        Ok(())
    }
}
