//! `OffloadEncoderInterface` and `OffloadEncoderStandard`

use crate::offload::arguments;
use crate::offload::parts::{declared, is_nothing};
use crate::zend::{Call, Class, ClassBuilder, ClassCell, PhpResult, Zval, method, serializer};

static INTERFACE: ClassCell = ClassCell::new();
static STANDARD: ClassCell = ClassCell::new();

pub const ENCODE: &str = "encode($object)";
pub const DECODE: &str = "decode($string)";

pub fn register() {
    let methods = [method!(ENCODE, |call: &Call| serializer::serialize(call.value(0))), method!(DECODE, decode)];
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

fn decode(call: &Call) -> PhpResult<Option<Zval>> {
    if is_nothing(call.value(0)) { Ok(None) } else { serializer::unserialize(&arguments::text(call, 0)?) }
}
