//! The last step of a read: making the objects, which runs PHP code.

use super::class_names::class_names;
use super::copy::copy_image;
use super::graph::{self, Unbuilt};
use super::stored::{Fidelity, tag};
use crate::zend::{Class, PhpResult, Zval, serializer};

const DAMAGED: &str = "its objects are not as they were written";

/// A value as it was lent or copied. For one with objects, that is only what they are made from.
pub struct Plain {
    tag: u8,
    value: Zval,
}

pub struct Decoder {
    builder: graph::Builder,
}

impl Plain {
    #[inline(always)]
    pub fn new(tag: u8, value: Zval) -> Self {
        Self { tag, value }
    }

    /// A value with objects, from a string of its stored bytes. None if they are damaged.
    pub fn from_stored(tag: u8, bytes: Zval) -> PhpResult<Option<Self>> {
        if tag != tag::GRAPH {
            return Ok(Some(Self::new(tag, bytes)));
        }
        let words = bytes.as_bytes().unwrap_or_default().as_chunks().0.iter().copied().map(u64::from_ne_bytes);
        Ok(copy_image(words.collect())?.ok().map(|copied| Self::new(tag, copied.into_parts().0)))
    }

    /// As `serialize()` gives it, without making any object. None if it is damaged.
    pub fn serialized(self) -> PhpResult<Option<Zval>> {
        match self.tag {
            tag::SERIALIZED => Ok(Some(self.value)),
            tag::GRAPH => graph::text_of(&self.value),
            _ => serializer::serialize(&self.value).map(Some),
        }
    }

    /// The value, unless it has objects.
    pub fn as_value(&self) -> Option<&Zval> {
        (!tag::has_objects(self.tag)).then_some(&self.value)
    }
}

impl Decoder {
    pub const fn new() -> Self {
        Self { builder: graph::Builder::new() }
    }

    /// For when no value of the request is used any more.
    pub fn end_request(&self) {
        self.builder.end_request();
    }

    /// None for a miss. The inner error says how the value is damaged.
    #[inline(always)]
    pub fn finish(&self, plain: Plain, fidelity: Fidelity) -> PhpResult<Result<Option<Zval>, &'static str>> {
        if tag::has_objects(plain.tag) { self.make_objects(plain, fidelity) } else { Ok(Ok(Some(plain.value))) }
    }

    /// A value with objects, from a string of its stored bytes. None for a miss.
    pub fn thaw(&self, tag: u8, bytes: Zval) -> PhpResult<Option<Zval>> {
        let Some(plain) = Plain::from_stored(tag, bytes)? else { return Ok(None) };
        Ok(self.finish(plain, Fidelity::ExactOrMiss)?.ok().flatten())
    }

    #[inline(never)]
    fn make_objects(&self, plain: Plain, fidelity: Fidelity) -> PhpResult<Result<Option<Zval>, &'static str>> {
        let attempt = || {
            match if plain.tag == tag::GRAPH { self.builder.build(&plain.value)? } else { Err(Unbuilt::NeedsText) } {
                Ok(value) => return Ok(Ok(Some(value))),
                Err(Unbuilt::Damaged) => return Ok(Err(DAMAGED)),
                Err(Unbuilt::LostClass) if fidelity == Fidelity::ExactOrMiss => return Ok(Ok(None)),
                Err(Unbuilt::LostClass | Unbuilt::NeedsText) => {}
            }
            match (plain.serialized()?, fidelity) {
                (None, _) => Ok(Err(DAMAGED)),
                (Some(text), Fidelity::AsPhp) => serializer::unserialize(&text).map(Ok),
                (Some(text), Fidelity::ExactOrMiss) => unserialize_exactly(&text).map(Ok),
            }
        };
        attempt()
            .or_else(|thrown| if fidelity == Fidelity::AsPhp { Err(thrown) } else { thrown.catch().map(|_| Ok(None)) })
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
        if Class::load(name)?.is_none() {
            return Ok(None);
        }
        has_payload |= kind == b'C';
    }
    if has_payload { serializer::demanding_classes(unserialize) } else { unserialize() }.map(Some)
}
