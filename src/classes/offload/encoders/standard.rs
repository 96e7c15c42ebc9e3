//! `OffloadEncoderInterface` and `OffloadEncoderStandard`

use crate::classes::offload::exceptions;
use crate::offload::arguments;
use crate::offload::parts::{declared, is_nothing};
use crate::request;
use crate::zend::{Call, Class, ClassBuilder, ClassCell, PhpResult, Zval, method, serializer};

static INTERFACE: ClassCell = ClassCell::new();
static STANDARD: ClassCell = ClassCell::new();

pub const ENCODE: &str = "encode($object)";
pub const DECODE: &str = "decode($string)";

pub fn register() {
    let methods = [method!(ENCODE, encode), method!(DECODE, decode)];
    INTERFACE.set(ClassBuilder::interface(&class_name("Interface"), &declared(&methods)).finish());
    STANDARD.set(ClassBuilder::class(&class_name("Standard"), None, &methods).implements(interface()).finish());
}

pub fn interface() -> Class {
    INTERFACE.get()
}

#[inline]
pub fn standard() -> Class {
    STANDARD.get()
}

pub fn class_name(suffix: &str) -> String {
    format!("Aol\\Offload\\Encoders\\OffloadEncoder{suffix}")
}

/// As `serialize()`, which would make 0 of a resource.
fn encode(call: &Call) -> PhpResult {
    request::serialize_exactly(call.value(0))?.map_err(|unstorable| exceptions::encoder(unstorable.to_string()))
}

fn decode(call: &Call) -> PhpResult<Option<Zval>> {
    if is_nothing(call.value(0)) { Ok(None) } else { serializer::unserialize(&arguments::text(call, 0)?) }
}
