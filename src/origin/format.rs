//! A value as Redis holds it: an int in decimal, so that Redis can count with it, and all else as `serialize()` writes it.

use zm_store::{Body, Value};

use crate::request;
use crate::value::stored::tag;
use crate::value::{self, Encoded, Fidelity};
use crate::zend::{Class, PhpResult, Zval, serializer};

const HOOKS: [&str; 4] = ["__sleep", "__wakeup", "__serialize", "__unserialize"];

pub struct Text(pub(super) Zval);

impl Text {
    /// None if the value cannot be stored, whatever its own methods throw. They run once.
    pub fn of(value: &Zval) -> PhpResult<Option<Self>> {
        if value.as_int().is_some() {
            return Self::of_plain(value).map(Some);
        }
        Ok(request::explained(request::serialize_exactly(value), "an origin")?.map(Self))
    }

    /// For a value that has no objects and no resources.
    pub fn of_plain(value: &Zval) -> PhpResult<Self> {
        if value.as_int().is_some() { value.to_php_string() } else { serializer::serialize(value) }.map(Self)
    }

    /// For a value with objects, from a string of its stored bytes. None if they are damaged.
    pub fn of_stored(tag: u8, bytes: &Zval) -> PhpResult<Option<Self>> {
        Ok(value::serialized(Value { tag, body: Body::Bytes(bytes.as_bytes().unwrap_or_default()) })?.map(Self))
    }

    fn of_encoded(encoded: &Encoded) -> PhpResult<Option<Self>> {
        Ok(value::serialized(encoded.value())?.map(Self))
    }

    /// With its first `len` bytes replaced.
    pub fn with_start(&self, len: usize, start: &str) -> Self {
        Self(Zval::joined(&[start.as_bytes(), self.0.as_bytes().and_then(|text| text.get(len..)).unwrap_or_default()]))
    }

    pub(super) fn as_int(&self) -> Option<i64> {
        str::from_utf8(self.0.as_bytes()?).ok()?.parse().ok()
    }

    /// None if it cannot be restored: a class is gone, a hook throws, or it is not of this format.
    pub fn value(&self) -> PhpResult<Option<Zval>> {
        match self.0.as_bytes() {
            Some([b'-' | b'0'..=b'9', ..]) => Ok(self.as_int().map(Zval::from)),
            _ => value::unserialize_exactly(&self.0).or_else(|thrown| thrown.catch().map(|_| None)),
        }
    }

    /// As `value`, and gives `keep` the value in the table's form. The program sees one restoring, and nothing else.
    pub(super) fn value_and_copy(&self, keep: impl FnOnce(Value) -> PhpResult<()>) -> PhpResult<Option<Zval>> {
        let Some(value) = self.value()? else { return Ok(None) };
        let encoded = if self.has_hooks() { None } else { encode(&value)? };
        match encoded {
            Some(encoded) if self.is_same_as(&encoded)? => keep(encoded.value())?,
            _ => keep(Encoded::Serialized(self.0.clone()).value())?,
        }
        Ok(Some(value.clone()))
    }

    /// Whether restoring it has run the program's code, or encoding it would. Its classes are loaded.
    fn has_hooks(&self) -> bool {
        let is_hooked = |class: Class| HOOKS.iter().any(|hook| class.method(hook).is_some_and(|it| !it.is_internal()));
        value::class_names(self.0.as_bytes().unwrap_or_default()).any(|(kind, name)| {
            let class = str::from_utf8(name).ok().and_then(Class::declared);
            kind == b'C' || class.is_none_or(is_hooked)
        })
    }

    /// A class may have changed since the text was written.
    fn is_same_as(&self, encoded: &Encoded) -> PhpResult<bool> {
        if !tag::has_objects(encoded.value().tag) {
            return Ok(true);
        }
        Ok(Self::of_encoded(encoded)?.is_some_and(|again| again.0.is_identical(&self.0)))
    }
}

fn encode(value: &Zval) -> PhpResult<Option<Encoded<'_>>> {
    let encoded = request::encoder().any(value, request::MAX_SERIALIZED_BYTES, Fidelity::ExactOrMiss);
    encoded.map(Result::ok).or_else(|thrown| thrown.catch().map(|_| None))
}
