//! A value as Redis holds it: an int in decimal, so that Redis can count with it, and all else as `serialize()` writes it.

use zm_store::{Body, Value};

use crate::request;
use crate::value::stored::tag;
use crate::value::{self, Encoded, Fidelity, Plain};
use crate::zend::{PhpResult, Zval, serializer};

/// Redis's limit for a string.
const MAX_BYTES: usize = 512 << 20;

pub struct Text(pub(super) Zval);

impl Text {
    /// None if the value cannot be stored, whatever its own methods throw. They run once.
    pub fn of(value: &Zval) -> PhpResult<Option<Self>> {
        match encode(value)? {
            Some(encoded) if tag::has_objects(encoded.value().tag) => Self::of_encoded(&encoded),
            Some(_) => Self::of_plain(value).map(Some),
            None => Ok(None),
        }
    }

    /// For a value that has no objects and no resources.
    pub fn of_plain(value: &Zval) -> PhpResult<Self> {
        if value.as_int().is_some() { value.to_php_string() } else { serializer::serialize(value) }.map(Self)
    }

    /// For a value with objects, from a string of its stored bytes. None if they are damaged.
    pub fn of_stored(tag: u8, bytes: Zval) -> PhpResult<Option<Self>> {
        let text = Plain::from_stored(tag, bytes)?.map(Plain::serialized).transpose()?;
        Ok(text.flatten().filter(|text| text.as_bytes().is_some()).map(Self))
    }

    fn of_encoded(encoded: &Encoded) -> PhpResult<Option<Self>> {
        let Value { tag, body: Body::Image(bytes, _) } = encoded.value() else { return Ok(None) };
        Self::of_stored(tag, bytes.into())
    }

    /// None if it cannot be restored: a class is gone, a hook throws, or it is not of this format.
    pub(super) fn value(&self) -> PhpResult<Option<Zval>> {
        match self.0.as_bytes() {
            Some(digits @ [b'-' | b'0'..=b'9', ..]) => {
                Ok(str::from_utf8(digits).ok().and_then(|digits| digits.parse::<i64>().ok()).map(Zval::from))
            }
            _ => value::unserialize_exactly(&self.0).or_else(|thrown| thrown.catch().map(|_| None)),
        }
    }

    /// As `value`, and gives `keep` the value in the table's form.
    pub(super) fn value_and_copy(&self, keep: impl FnOnce(Value) -> PhpResult<()>) -> PhpResult<Option<Zval>> {
        let Some(value) = self.value()? else { return Ok(None) };
        match encode(&value)? {
            Some(encoded) if !tag::has_objects(encoded.value().tag) => {
                return keep(encoded.value()).map(|()| Some(value.clone()));
            }
            // Waking objects and putting them to sleep again need not give what was written.
            Some(encoded) if Self::of_encoded(&encoded)?.is_some_and(|again| again.0.is_identical(&self.0)) => {
                keep(encoded.value())?;
            }
            _ => keep(Encoded::Serialized(self.0.clone()).value())?,
        }
        // `__sleep` may have changed the first one.
        self.value()
    }
}

fn encode(value: &Zval) -> PhpResult<Option<Encoded<'_>>> {
    let encoded = request::encoder().any(value, MAX_BYTES, Fidelity::ExactOrMiss);
    encoded.map(Result::ok).or_else(|thrown| thrown.catch().map(|_| None))
}
