//! PHP values to their stored forms.

use zm_store::{Body, Value};

use super::image::{self, STRING_HEAD_WORDS};
use super::layouts::Layouts;
use super::pack::{self, Purpose, Stop, Unstorable, Workspace};
use super::packed::{Packed, Reference, Tree};
use super::stored::{Fidelity, MAX_SHORT_STRING, tag};
use super::text::{self, text_of};
use super::text_scan;
use crate::zend::{PhpResult, Scoped, Str, View, Zval, guarded, runtime, serializer};

/// A workspace that has grown past this is given back to the system.
const KEPT_WORKSPACE_BYTES: usize = 1 << 20;

pub struct Encoder {
    /// Kept from one write to the next, and from one request to the next.
    workspace: Scoped<Option<Box<Workspace>>>,
    layouts: Layouts,
}

/// A value that is ready to be written.
pub enum Encoded<'a> {
    Direct(Value<'a>),
    LongString([u64; STRING_HEAD_WORDS], &'a Str),
    /// An array or a graph, by its tag.
    Packed(u8, BorrowedWorkspace<'a>),
    Serialized(Zval),
}

/// Put back when dropped.
pub struct BorrowedWorkspace<'a> {
    space: Option<Box<Workspace>>,
    encoder: &'a Encoder,
}

impl Encoded<'_> {
    #[inline(always)]
    pub fn value(&self) -> Value<'_> {
        let (tag, body) = match self {
            Self::Direct(value) => return *value,
            Self::LongString(head, string) => {
                (tag::LONG_STRING, Body::Image(bytemuck::cast_slice(head), string.bytes_with_nul()))
            }
            Self::Packed(tag, borrowed) => {
                (*tag, Body::Bytes(borrowed.space.as_ref().map_or(&[], |space| space.packer.bytes())))
            }
            Self::Serialized(text) => (tag::SERIALIZED, Body::Bytes(text.as_bytes().unwrap_or_default())),
        };
        Value { tag, body }
    }
}

impl Drop for BorrowedWorkspace<'_> {
    fn drop(&mut self) {
        self.encoder.workspace.set(self.space.take().filter(|space| space.capacity_bytes() <= KEPT_WORKSPACE_BYTES));
    }
}

impl Encoder {
    pub const fn new() -> Self {
        Self { workspace: Scoped::new(None), layouts: Layouts::new() }
    }

    pub fn end_request(&self) {
        self.layouts.end_request();
    }

    /// Scalars, strings and arrays of them. A string weighs its bytes; an array its strings and one for each element.
    #[inline(always)]
    pub fn plain<'a>(&'a self, value: &'a Zval, max_weight: usize) -> PhpResult<Result<Encoded<'a>, Unstorable>> {
        without_serializer(self.encode(value, max_weight, Purpose::Plain))
    }

    /// All that PHP serializes. What `__serialize` or `__sleep` throws is passed on.
    #[inline(always)]
    pub fn any<'a>(
        &'a self,
        value: &'a Zval,
        max_weight: usize,
        fidelity: Fidelity,
    ) -> PhpResult<Result<Encoded<'a>, Unstorable>> {
        match self.encode(value, max_weight, Purpose::Any(fidelity)) {
            Err(Stop::Serializer | Stop::Refused(Unstorable::TooDeep)) => self.serialized(value, max_weight, fidelity),
            outcome => without_serializer(outcome),
        }
    }

    #[inline(always)]
    fn encode<'a>(&'a self, value: &'a Zval, max_weight: usize, purpose: Purpose) -> Result<Encoded<'a>, Stop> {
        match (value.as_string(), as_stored(value)) {
            (Some(string), _) if string.bytes().len() > max_weight => Err(Unstorable::TooHeavy.into()),
            (_, Some(stored)) => Ok(Encoded::Direct(stored)),
            (Some(string), None) => {
                Ok(Encoded::LongString(image::string_head(string.bytes().len(), string.hash()), string))
            }
            (None, None) => self.pack(value, max_weight, purpose),
        }
    }

    #[inline(never)]
    fn pack(&self, value: &Zval, max_weight: usize, purpose: Purpose) -> Result<Encoded<'_>, Stop> {
        let mut borrowed = BorrowedWorkspace { space: self.workspace.take(), encoder: self };
        let space = borrowed.space.get_or_insert_default();
        let tag = space.pack(value, max_weight, purpose, &self.layouts)?;
        if let Some(references) = space.repeated_references() {
            return Ok(readable_text(text_with_references(space.packer.bytes(), references, max_weight)?)?);
        }
        Ok(Encoded::Packed(tag, borrowed))
    }

    #[cold]
    fn serialized(
        &self,
        value: &Zval,
        max_weight: usize,
        fidelity: Fidelity,
    ) -> PhpResult<Result<Encoded<'_>, Unstorable>> {
        let refusal = without_serializer(self.pack(value, max_weight, Purpose::Vetting))?.err();
        match (refusal, fidelity) {
            (None, Fidelity::ExactOrMiss) if pack::holds_resource(value, &self.layouts)? => {
                Ok(Err(Unstorable::Resource))
            }
            (None, _) | (Some(Unstorable::Resource | Unstorable::TooDeep), Fidelity::AsPhp) => {
                serializer::serialize(value).map(readable_text)
            }
            (Some(unstorable), _) => Ok(Err(unstorable)),
        }
    }
}

/// A read has the text and its value in memory at once.
fn readable_text<'a>(text: Zval) -> Result<Encoded<'a>, Unstorable> {
    let bytes = text.as_bytes().unwrap_or_default();
    pack::check_readable(bytes.len() + text_scan::php_bytes(bytes)).map(|()| Encoded::Serialized(text))
}

/// What `serialize()` would have given for a graph that was just packed.
#[cold]
fn text_with_references(graph: &[u8], references: &[Reference], max_weight: usize) -> Result<Zval, Stop> {
    let tree = Packed::open(graph, true).and_then(|packed| Tree::with_references(&packed, references));
    // Shared arrays are written out each time, in memory that `memory_limit` does not see.
    let max_bytes = runtime::memory_left().map_or(max_weight, |left| left.min(max_weight));
    let options = text::Options { max_bytes, ..text::Options::WHOLE };
    let text = text_of(&tree.or(Err(Stop::Serializer))?, options)?.ok_or(Stop::Serializer)?;
    if text.len() > max_bytes {
        return Err(Unstorable::TooHeavy.into());
    }
    Ok(guarded(|| text.as_slice().into())?)
}

#[inline(always)]
fn without_serializer(outcome: Result<Encoded<'_>, Stop>) -> PhpResult<Result<Encoded<'_>, Unstorable>> {
    match outcome {
        Ok(encoded) => Ok(Ok(encoded)),
        Err(Stop::Thrown(thrown)) => Err(thrown),
        Err(Stop::Refused(unstorable)) => Ok(Err(unstorable)),
        Err(Stop::Serializer) => Ok(Err(Unstorable::Object)),
    }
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
