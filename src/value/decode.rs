//! Stored values to PHP values. Making objects runs PHP code.

use zm_store::{Body, Value};

use super::packed::{Packed, Tree, skeleton};
use super::stored::{self, DAMAGED_BYTES, Fidelity, tag};
use super::text::{self, text_of};
use super::text_scan::class_names;
use super::unpack::{Failure, Stop, Unpacker};
use crate::zend::{Array, Class, PhpResult, Thrown, Zval, guarded, lost_classes, serializer};

/// About as many lines as a processor can fetch at once.
const PREFETCHED_CONSTANTS: usize = 64;

/// Why a stored value gave no PHP value.
pub enum Unread {
    Thrown(Thrown),
    /// A class is gone, or a hook has thrown.
    Miss,
    Damaged(&'static str),
    /// A hot form's objects have to be made by `unserialize()`, with these options for their text.
    NeedsText(text::Options),
}

pub struct Decoder {
    unpacker: Unpacker,
}

impl From<Thrown> for Unread {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl Decoder {
    pub const fn new() -> Self {
        Self { unpacker: Unpacker::new() }
    }

    /// For when no value of the request is used any more.
    pub fn end_request(&self) {
        self.unpacker.end_request();
    }

    /// Any value, from bytes that nothing changes meanwhile.
    pub fn decode(&self, value: Value, fidelity: Fidelity) -> Result<Zval, Unread> {
        match (value.tag, value.body) {
            (scalar @ tag::NULL..=tag::FLOAT, Body::Word(word)) => Ok(Zval::scalar(scalar, word)),
            (tag::ARRAY | tag::GRAPH, Body::Bytes(bytes)) => self.unpack(&open(value.tag, bytes)?, fidelity),
            (tag::SERIALIZED, Body::Bytes(bytes)) => unserialize(&guarded(|| bytes.into())?, fidelity),
            _ => match stored::as_string(value) {
                Some(bytes) => Ok(guarded(|| bytes.into())?),
                None => Err(Unread::Damaged(stored::check(value).err().unwrap_or(DAMAGED_BYTES))),
            },
        }
    }

    #[inline]
    pub fn unpack(&self, packed: &Packed, fidelity: Fidelity) -> Result<Zval, Unread> {
        match self.run(packed, &[], fidelity) {
            Err(Unread::NeedsText(options)) => by_text(packed, options, fidelity),
            outcome => outcome,
        }
    }

    /// The hot form, as ordinary PHP values. Runs no PHP code.
    pub fn unpack_hot_form(&self, packed: &Packed) -> Result<Zval, Unread> {
        if packed.graph.is_none() {
            return self.unpack(packed, Fidelity::ExactOrMiss);
        }
        let hot_form = skeleton::packed_hot_form(packed).or(Err(Unread::Damaged(DAMAGED_BYTES)))?;
        self.unpack(&open(tag::ARRAY, hot_form.bytes())?, Fidelity::ExactOrMiss)
    }

    /// The value that a graph's hot form stands for.
    #[inline]
    pub fn build(&self, hot_form: &Zval, fidelity: Fidelity) -> Result<Zval, Unread> {
        let parts = hot_form.as_array().and_then(Array::as_list).and_then(<[Zval]>::split_first);
        let opened = parts.and_then(|(skeleton, constants)| {
            let skeleton = skeleton.as_bytes()?;
            // Nearly all of both will be needed, in order, and little of it is in the processor's caches.
            zm_store::prefetch::start_of(skeleton);
            zm_store::prefetch::start_of(constants);
            constants.iter().take(PREFETCHED_CONSTANTS).for_each(Zval::prefetch_count);
            Some((Packed::open_unchecked(skeleton, true).ok()?, constants))
        });
        let (skeleton, constants) = opened.ok_or(Unread::Damaged(DAMAGED_BYTES))?;
        self.run(&skeleton, constants, fidelity)
    }

    /// A value with objects, from its stored bytes. None for a miss.
    pub fn thaw(&self, tag: u8, bytes: &[u8]) -> PhpResult<Option<Zval>> {
        match self.decode(Value { tag, body: Body::Bytes(bytes) }, Fidelity::ExactOrMiss) {
            Err(Unread::Thrown(thrown)) => Err(thrown),
            outcome => Ok(outcome.ok()),
        }
    }

    #[inline(always)]
    fn run(&self, packed: &Packed, constants: &[Zval], fidelity: Fidelity) -> Result<Zval, Unread> {
        self.unpacker.unpack(packed, constants, fidelity).map_err(|failure| match failure {
            Failure::Stopped(Stop::Thrown(thrown)) => after_throwing(thrown, fidelity),
            Failure::Stopped(Stop::Damaged) => Unread::Damaged(DAMAGED_BYTES),
            Failure::Stopped(Stop::NeedsText) => Unread::NeedsText(text::Options::WHOLE),
            Failure::LostClass(_) if fidelity == Fidelity::ExactOrMiss => Unread::Miss,
            Failure::LostClass(lost) => {
                Unread::NeedsText(text::Options { lost_class: Some(lost), ..text::Options::WHOLE })
            }
        })
    }
}

/// Checks a packed value's bytes.
#[inline]
pub fn open(tag: u8, bytes: &[u8]) -> Result<Packed<'_>, Unread> {
    Packed::open(bytes, tag == tag::GRAPH).or(Err(Unread::Damaged(DAMAGED_BYTES)))
}

/// A graph's value, as PHP's own `unserialize()` makes it.
#[cold]
pub fn by_text(packed: &Packed, options: text::Options, fidelity: Fidelity) -> Result<Zval, Unread> {
    let tree = Tree::parse(packed).or(Err(Unread::Damaged(DAMAGED_BYTES)))?;
    let text = text_of(&tree, options)?.ok_or(Unread::Damaged(DAMAGED_BYTES))?;
    unserialize(&guarded(|| text.as_slice().into())?, fidelity)
}

/// Any value as `serialize()` gives it, without making an object. None if it is damaged.
pub fn serialized(value: Value) -> PhpResult<Option<Zval>> {
    let text = match (value.tag, value.body, stored::tree(value)) {
        (tag::SERIALIZED, Body::Bytes(text), _) => return guarded(|| Some(text.into())),
        (_, _, Ok(tree)) => text_of(&tree, text::Options::WHOLE)?,
        (_, _, Err(_)) => None,
    };
    guarded(|| text.as_deref().map(Zval::from))
}

pub fn unserialize(text: &Zval, fidelity: Fidelity) -> Result<Zval, Unread> {
    let value = match fidelity {
        Fidelity::AsPhp => serializer::unserialize(text),
        Fidelity::ExactOrMiss => unserialize_exactly(text),
    };
    value.map_err(|thrown| after_throwing(thrown, fidelity))?.ok_or(Unread::Miss)
}

#[cold]
fn after_throwing(thrown: Thrown, fidelity: Fidelity) -> Unread {
    match fidelity {
        Fidelity::AsPhp => Unread::Thrown(thrown),
        Fidelity::ExactOrMiss => thrown.catch().map_or_else(Unread::Thrown, |_| Unread::Miss),
    }
}

/// None if a class is gone. What a hook throws is passed on.
pub fn unserialize_exactly(text: &Zval) -> PhpResult<Option<Zval>> {
    with_its_classes(text, || serializer::unserialize(text)).map(Option::flatten)
}

/// Runs `unserialize` unless the text names a class that cannot be loaded. Nobody can tell the classes within what a
/// `Serializable` wrote, so one of those makes it throw.
pub fn with_its_classes<T>(text: &Zval, unserialize: impl FnOnce() -> PhpResult<T>) -> PhpResult<Option<T>> {
    let mut has_payload = false;
    for (kind, name) in class_names(text.as_bytes().unwrap_or_default()) {
        let class =
            if kind == b'E' { serializer::locked(|| Class::load(name)) } else { serializer::load_class(name, false) };
        if class?.is_none() {
            return Ok(None);
        }
        has_payload |= kind == b'C';
    }
    if has_payload { lost_classes::refusing(unserialize) } else { unserialize() }.map(Some)
}
