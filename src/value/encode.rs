//! PHP values to their stored forms.

use zm_store::{Body, Value};

use super::arrays::{Purpose, Unstorable, Workspace};
use super::graph::{self, Layouts, Stop};
use super::image::{self, STRING_HEAD_WORDS};
use super::stored::{Fidelity, MAX_SHORT_STRING, tag};
use crate::zend::{Array, PhpResult, Scoped, Str, View, Zval, serializer};

/// A workspace that has grown past this is given back to the system.
const KEPT_WORKSPACE_BYTES: usize = 1 << 20;
/// A graph may take this fraction of what a value may. Past that, `serialize()`'s text, several times smaller, is stored.
const GRAPH_SHARE: usize = 8;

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
    Image(u8, BorrowedWorkspace<'a>),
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
            Self::Image(tag, borrowed) => (*tag, Body::Image(borrowed.bytes(), &[])),
            Self::Serialized(text) => (tag::SERIALIZED, Body::Image(text.as_bytes().unwrap_or_default(), &[])),
        };
        Value { tag, body }
    }
}

impl BorrowedWorkspace<'_> {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.space.as_ref().map_or(&[], |space| space.builder.bytes())
    }

    fn start(&mut self, max_weight: usize, purpose: Purpose, renumbers: bool) -> &mut Workspace {
        let space = self.space.get_or_insert_default();
        space.start(max_weight, purpose, renumbers);
        space
    }
}

impl Drop for BorrowedWorkspace<'_> {
    fn drop(&mut self) {
        self.encoder
            .workspace
            .set(self.space.take().filter(|space| space.builder.capacity_bytes() <= KEPT_WORKSPACE_BYTES));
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
    pub fn plain<'a>(&'a self, value: &'a Zval, max_weight: usize) -> Result<Encoded<'a>, Unstorable> {
        self.without_objects(value, max_weight, Purpose::Plain, false)
    }

    /// All that PHP serializes. What `__serialize` or `__sleep` throws is passed on.
    #[inline(always)]
    pub fn any<'a>(
        &'a self,
        value: &'a Zval,
        max_weight: usize,
        fidelity: Fidelity,
    ) -> PhpResult<Result<Encoded<'a>, Unstorable>> {
        let is_as_php = fidelity == Fidelity::AsPhp;
        match self.without_objects(value, max_weight, Purpose::Exact, is_as_php) {
            Err(Unstorable::Object | Unstorable::Recursive) => self.with_objects(value, max_weight, fidelity),
            Err(Unstorable::Resource | Unstorable::TooDeep(_)) if is_as_php && value.as_array().is_some() => {
                self.serialized(value, max_weight, fidelity)
            }
            other => Ok(other),
        }
    }

    /// As `any`, for a value in which that has found no object before. Runs no PHP code.
    pub fn again<'a>(&'a self, value: &'a Zval) -> Result<Encoded<'a>, Unstorable> {
        self.without_objects(value, usize::MAX, Purpose::Exact, false)
    }

    #[inline(always)]
    fn without_objects<'a>(
        &'a self,
        value: &'a Zval,
        max_weight: usize,
        purpose: Purpose,
        renumbers: bool,
    ) -> Result<Encoded<'a>, Unstorable> {
        match (value.view(), as_stored(value)) {
            (View::String(string), _) if string.bytes().len() > max_weight => Err(Unstorable::TooHeavy),
            (_, Some(stored)) => Ok(Encoded::Direct(stored)),
            (View::String(string), _) => {
                Ok(Encoded::LongString(image::string_head(string.bytes().len(), string.hash()), string))
            }
            (View::Array(array), _) => {
                self.array(array, max_weight, purpose, renumbers).map(|image| Encoded::Image(tag::ARRAY, image))
            }
            (View::Resource, _) => Err(Unstorable::Resource),
            _ => Err(Unstorable::Object),
        }
    }

    fn array(
        &self,
        array: &Array,
        max_weight: usize,
        purpose: Purpose,
        renumbers: bool,
    ) -> Result<BorrowedWorkspace<'_>, Unstorable> {
        let mut borrowed = self.borrow_workspace();
        borrowed.start(max_weight, purpose, renumbers).array(array, 1)?;
        Ok(borrowed)
    }

    #[inline(never)]
    fn with_objects(
        &self,
        value: &Zval,
        max_weight: usize,
        fidelity: Fidelity,
    ) -> PhpResult<Result<Encoded<'_>, Unstorable>> {
        let mut borrowed = self.borrow_workspace();
        match graph::write(borrowed.start(max_weight, Purpose::Exact, true), &self.layouts, value, fidelity) {
            Ok(()) if borrowed.bytes().len() <= max_weight / GRAPH_SHARE => {
                return Ok(Ok(Encoded::Image(tag::GRAPH, borrowed)));
            }
            Err(Stop::Thrown(thrown)) => return Err(thrown),
            Err(Stop::Refused(Unstorable::Resource)) if fidelity == Fidelity::AsPhp => {}
            Ok(()) | Err(Stop::Serializer | Stop::Refused(Unstorable::TooDeep(_))) => {}
            Err(Stop::Refused(unstorable)) => return Ok(Err(unstorable)),
        }
        drop(borrowed);
        self.serialized(value, max_weight, fidelity)
    }

    #[cold]
    fn serialized(
        &self,
        value: &Zval,
        max_weight: usize,
        fidelity: Fidelity,
    ) -> PhpResult<Result<Encoded<'_>, Unstorable>> {
        let refusal = value.as_array().and_then(|array| self.array(array, max_weight, Purpose::Vetting, false).err());
        match (refusal, fidelity) {
            (None, Fidelity::ExactOrMiss) if graph::holds_resource(value, &self.layouts)? => {
                Ok(Err(Unstorable::Resource))
            }
            (None, _) | (Some(Unstorable::Resource | Unstorable::TooDeep(_)), Fidelity::AsPhp) => {
                serializer::serialize(value).map(|text| Ok(Encoded::Serialized(text)))
            }
            (Some(unstorable), _) => Ok(Err(unstorable)),
        }
    }

    fn borrow_workspace(&self) -> BorrowedWorkspace<'_> {
        BorrowedWorkspace { space: self.workspace.take(), encoder: self }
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
