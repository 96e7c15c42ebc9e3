//! Parameters that declare no type, so that `strict_types` does not apply to them.

use crate::errors::invalid_argument;
use crate::zend::{Array, Call, Class, OwnedArray, PhpResult, View, Zval};

/// A key or a value, as a string.
#[inline]
pub fn text(call: &Call, index: u32) -> PhpResult {
    to_text(call.value(index))?.ok_or_else(|| call.type_error(index, "string"))
}

/// An `array $keys`, as a list of strings.
pub fn keys(call: &Call, index: u32) -> PhpResult {
    let mut keys = OwnedArray::new();
    for key in call.array(index)?.values() {
        let refuse = || invalid_argument(format!("$keys must hold strings, {} given", key.type_name()));
        keys.push(to_text(&key)?.ok_or_else(refuse)?);
    }
    Ok(keys.into())
}

/// An `array $options = []`.
pub fn options(call: &Call, index: u32) -> PhpResult {
    Ok(call.optional(index, Call::array)?.map_or_else(Zval::empty_array, Zval::from))
}

/// An untyped `$options = []`.
#[inline]
pub fn loose_options(call: &Call, index: u32) -> PhpResult<Option<&Array>> {
    call.given(index).map(|_| call.array(index)).transpose()
}

/// A client of some server, which can be of any class.
pub fn client(call: &Call, index: u32) -> PhpResult {
    call.value(index).as_object().map(Zval::from).ok_or_else(|| call.type_error(index, "object"))
}

#[inline]
pub fn to_text(value: &Zval) -> PhpResult<Option<Zval>> {
    match value.view() {
        View::String(_) => Ok(Some(value.clone())),
        View::Int(_) | View::Float(_) | View::Bool(_) => value.to_php_string().map(Some),
        View::Object(object) if Class::declared("Stringable").is_some_and(|class| object.is_a(class)) => {
            value.to_php_string().map(Some)
        }
        _ => Ok(None),
    }
}

/// The bytes of a value that is known to be a string.
#[inline]
pub fn bytes(text: &Zval) -> &[u8] {
    text.as_bytes().unwrap_or_default()
}
