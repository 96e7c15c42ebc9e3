//! PHP values to their stored forms. The walk runs no PHP code and allocates no PHP memory.

use hashbrown::HashMap;
use zm_store::{Body, Value};

use super::image::{self, Builder, Element, STRING_HEAD_WORDS, StringRef};
use super::stored::{MAX_SHORT_STRING, tag};
use crate::zend::{Array, ArrayKey, Local, PhpResult, Str, View, Zval, serializer};

/// Also bounds what goes to PHP's serializer, which needs much stack and may have only a Fiber's.
const MAX_PLAIN_DEPTH: u32 = 512;
const MAX_ANY_DEPTH: u32 = 1024;
/// A workspace that has grown past this is given back to the system.
const KEPT_WORKSPACE_BYTES: usize = 1 << 20;
const RECENT_STRINGS: usize = 32;

static WORKSPACE: Local<Option<Box<Workspace>>> = Local::new(None);

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Unstorable {
    #[error("an object cannot be stored: only null, bool, int, float, string and arrays of them")]
    Object,
    #[error("a resource cannot be stored")]
    Resource,
    #[error("a recursive array cannot be stored")]
    Recursive,
    #[error("an array nested deeper than {0} levels cannot be stored")]
    TooDeep(u32),
    #[error("the value is too long")]
    TooHeavy,
}

/// A value that is ready to be written.
pub enum Encoded<'a> {
    Direct(Value<'a>),
    LongString([u64; STRING_HEAD_WORDS], &'a Str),
    Array(Lease),
    Serialized(Zval),
}

/// The workspace, until it is put back.
pub struct Lease(Option<Box<Workspace>>);

#[derive(Default)]
struct Workspace {
    builder: Builder,
    /// Arrays with several owners, by address. None while the walk is inside one.
    shared: HashMap<usize, Option<Walked>>,
    /// The last of them that was done: rows often have the very same one, such as `[]`.
    last_shared: Option<(usize, Walked)>,
    /// The last few strings, by address: most repeats in an array are the very same string.
    recent_addresses: [usize; RECENT_STRINGS],
    recent_strings: [StringRef; RECENT_STRINGS],
    weight_left: usize,
    /// The greatest depth so far.
    deepest: u32,
    allows_anything: bool,
    needs_serializer: bool,
}

#[derive(Clone, Copy)]
struct Walked {
    element: Element,
    weight: usize,
    levels_below: u32,
}

impl Encoded<'_> {
    #[inline(always)]
    pub fn value(&self) -> Value<'_> {
        let (tag, body) = match self {
            Self::Direct(value) => return *value,
            Self::LongString(head, string) => {
                (tag::LONG_STRING, Body::Image(bytemuck::cast_slice(head), string.bytes_with_nul()))
            }
            Self::Array(lease) => {
                (tag::ARRAY, Body::Image(lease.0.as_ref().map_or(&[], |space| space.builder.bytes()), &[]))
            }
            Self::Serialized(text) => (tag::SERIALIZED, Body::Image(text.as_bytes().unwrap_or_default(), &[])),
        };
        Value { tag, body }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        WORKSPACE.set(self.0.take().filter(|space| space.builder.capacity_bytes() <= KEPT_WORKSPACE_BYTES));
    }
}

/// Scalars, strings and arrays of them. A string weighs its bytes; an array its strings and one for each element.
#[inline(always)]
pub fn encode_plain(value: &Zval, max_weight: usize) -> Result<Encoded<'_>, Unstorable> {
    encode(value, max_weight, false)
}

/// All that PHP serializes. What `__serialize` or `__sleep` throws is passed on.
#[inline(always)]
pub fn encode_any(value: &Zval, max_weight: usize) -> PhpResult<Result<Encoded<'_>, Unstorable>> {
    match encode(value, max_weight, true) {
        Err(Unstorable::Object) => serializer::serialize(value).map(|text| Ok(Encoded::Serialized(text))),
        other => Ok(other),
    }
}

/// As `encode_any`, for a value that it has taken without the serializer before. Runs no PHP code.
pub fn encode_unserialized(value: &Zval) -> Result<Encoded<'_>, Unstorable> {
    encode(value, usize::MAX, true)
}

/// A scalar or a short string, which needs no encoding.
#[inline(always)]
pub fn as_stored(value: &Zval) -> Option<Value<'_>> {
    let (tag, body) = match value.view() {
        View::Int(_) | View::Float(_) => (value.type_code() as u8, Body::Word(value.payload())),
        View::Bool(_) => (value.type_code() as u8, Body::Word(0)),
        View::Null => (tag::NULL, Body::Word(0)),
        View::String(string) if string.bytes().len() <= MAX_SHORT_STRING => {
            (tag::SHORT_STRING, Body::Bytes(string.bytes()))
        }
        _ => return None,
    };
    Some(Value { tag, body })
}

#[inline(always)]
fn encode(value: &Zval, max_weight: usize, allows_anything: bool) -> Result<Encoded<'_>, Unstorable> {
    match (value.view(), as_stored(value)) {
        (View::String(string), _) if string.bytes().len() > max_weight => Err(Unstorable::TooHeavy),
        (_, Some(stored)) => Ok(Encoded::Direct(stored)),
        (View::String(string), _) => {
            Ok(Encoded::LongString(image::string_head(string.bytes().len(), string.hash()), string))
        }
        (View::Array(array), _) => encode_array(array, max_weight, allows_anything).map(Encoded::Array),
        (View::Resource, _) => Err(Unstorable::Resource),
        _ => Err(Unstorable::Object),
    }
}

fn encode_array(array: &Array, max_weight: usize, allows_anything: bool) -> Result<Lease, Unstorable> {
    let mut lease = Lease(WORKSPACE.take());
    let space = lease.0.get_or_insert_default();
    space.builder.start();
    space.shared.clear();
    space.recent_addresses.fill(0);
    (space.weight_left, space.allows_anything, space.needs_serializer) = (max_weight, allows_anything, false);
    (space.deepest, space.last_shared) = (0, None);
    space.array(array, 1)?;
    match space.needs_serializer {
        false => Ok(lease),
        true if space.deepest > MAX_PLAIN_DEPTH => Err(Unstorable::TooDeep(MAX_PLAIN_DEPTH)),
        true => Err(Unstorable::Object),
    }
}

impl Workspace {
    fn array(&mut self, array: &Array, depth: u32) -> Result<Element, Unstorable> {
        self.reach(depth)?;
        self.spend(array.len())?;
        let mut open = self.builder.open_array(array.len(), array.is_vector(), array.next_key());
        for (key, slot) in array.slots() {
            let element = if let Some(string) = slot.as_string() {
                self.string(string)?.into()
            } else if slot.type_code() <= tag::FLOAT.into() {
                Element::scalar(slot.type_code() as u8, slot.payload())
            } else {
                match slot.as_array() {
                    Some(inner) if slot.reference_count() == Some(1) => self.array(inner, depth + 1),
                    Some(inner) => self.shared_array(inner, depth + 1),
                    None => self.unusual(slot, depth),
                }?
            };
            match key {
                ArrayKey::Int(key) => self.builder.put_at_int(&mut open, key, element),
                ArrayKey::String(key) => {
                    let key = self.string(key)?;
                    self.builder.put_at_string(&mut open, key, element);
                }
            }
        }
        Ok(open.into())
    }

    /// A reference, an object or a resource in an array at `depth`.
    #[cold]
    fn unusual(&mut self, slot: &Zval, depth: u32) -> Result<Element, Unstorable> {
        // SAFETY: no PHP code runs during the walk.
        let value = unsafe { slot.target() };
        let is_alias = matches!(slot.view(), View::Reference) && slot.reference_count() != Some(1);
        self.needs_serializer |= is_alias && self.allows_anything;
        match value.view() {
            View::Array(inner) => self.shared_array(inner, depth + 1),
            View::String(string) => self.string(string).map(Element::from),
            View::Object(_) | View::Reference => self.leave_to_serializer(Unstorable::Object),
            View::Resource => Err(Unstorable::Resource),
            _ => Ok(Element::scalar(value.type_code() as u8, value.payload())),
        }
    }

    /// Stored once but weighed each time, so that an array which doubles by sharing is refused at once.
    #[inline(always)]
    fn shared_array(&mut self, array: &Array, depth: u32) -> Result<Element, Unstorable> {
        match self.last_shared {
            Some((address, walked)) if address == array.raw().addr() => self.repeat(walked, depth),
            _ => self.other_shared_array(array, depth),
        }
    }

    #[inline(always)]
    fn repeat(&mut self, walked: Walked, depth: u32) -> Result<Element, Unstorable> {
        self.reach(depth + walked.levels_below)?;
        self.spend(walked.weight).map(|()| walked.element)
    }

    #[inline(never)]
    fn other_shared_array(&mut self, array: &Array, depth: u32) -> Result<Element, Unstorable> {
        match self.shared.get(&array.raw().addr()).copied() {
            Some(Some(walked)) => return self.repeat(walked, depth),
            Some(None) => return self.leave_to_serializer(Unstorable::Recursive),
            None => {}
        }
        self.shared.insert(array.raw().addr(), None);
        let (weight_before, deepest_before) = (self.weight_left, std::mem::take(&mut self.deepest));
        let element = self.array(array, depth)?;
        let walked = Walked { element, weight: weight_before - self.weight_left, levels_below: self.deepest - depth };
        self.shared.insert(array.raw().addr(), Some(walked));
        (self.deepest, self.last_shared) = (self.deepest.max(deepest_before), Some((array.raw().addr(), walked)));
        Ok(element)
    }

    #[inline(always)]
    fn string(&mut self, string: &Str) -> Result<StringRef, Unstorable> {
        self.spend(string.bytes().len())?;
        let address = string.address();
        let slot = address / 32 % RECENT_STRINGS;
        if self.recent_addresses[slot] == address {
            Ok(self.recent_strings[slot])
        } else {
            Ok(self.new_string(string, slot))
        }
    }

    #[inline(never)]
    fn new_string(&mut self, string: &Str, slot: usize) -> StringRef {
        let stored = self.builder.string(string.bytes(), string.hash());
        if string.is_shared() {
            (self.recent_addresses[slot], self.recent_strings[slot]) = (string.address(), stored);
        }
        stored
    }

    /// The walk goes on, to refuse what would exhaust the serializer.
    fn leave_to_serializer(&mut self, refusal: Unstorable) -> Result<Element, Unstorable> {
        self.needs_serializer = true;
        if self.allows_anything { Ok(Element::NULL) } else { Err(refusal) }
    }

    #[inline]
    fn spend(&mut self, weight: usize) -> Result<(), Unstorable> {
        self.weight_left = self.weight_left.checked_sub(weight).ok_or(Unstorable::TooHeavy)?;
        Ok(())
    }

    #[inline]
    fn reach(&mut self, depth: u32) -> Result<(), Unstorable> {
        self.deepest = self.deepest.max(depth);
        let limit = if self.allows_anything { MAX_ANY_DEPTH } else { MAX_PLAIN_DEPTH };
        if depth > limit { Err(Unstorable::TooDeep(limit)) } else { Ok(()) }
    }
}
