//! `Aol\Offload\Encoders\*`

mod ciphers;
mod encrypted;

use super::arguments;
use super::cache::is_nothing;
use crate::zend::{Call, Class, ClassBuilder, ClassCell, PhpResult, Zval, method, serializer};

static INTERFACE: ClassCell = ClassCell::new();
static STANDARD: ClassCell = ClassCell::new();

const ENCODE: &str = "encode($object)";
const DECODE: &str = "decode($string)";

pub fn register() {
    let methods = [method!(ENCODE, |call: &Call| serializer::serialize(call.value(0))), method!(DECODE, decode)];
    INTERFACE.set(ClassBuilder::interface(&class_name("Interface"), &super::declared(&methods)).finish());
    STANDARD.set(ClassBuilder::class(&class_name("Standard"), None, &methods).implements(interface()).finish());
    encrypted::register();
}

pub fn interface() -> Class {
    INTERFACE.get()
}

#[inline]
pub fn standard() -> Class {
    STANDARD.get()
}

fn class_name(suffix: &str) -> String {
    format!("Aol\\Offload\\Encoders\\OffloadEncoder{suffix}")
}

fn decode(call: &Call) -> PhpResult<Option<Zval>> {
    if is_nothing(call.value(0)) { Ok(None) } else { serializer::unserialize(&arguments::text(call, 0)?) }
}
