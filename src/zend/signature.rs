//! Turns a method's declaration, written in PHP syntax, into the engine's tables.
//!
//! The form is `[protected] [static] name([type] [&]$name [= default], ...)[: type]`, with class names in full.
//! As in PHP's own stubs, the default `UNKNOWN` makes a parameter optional without giving it a value.

use std::ffi::{CString, c_char};

use super::{ModuleWide, ffi};

pub type Handler = unsafe extern "C" fn(*mut ffi::zend_execute_data, *mut ffi::zval);

/// A method's declaration in PHP syntax, and its body.
#[derive(Clone, Copy)]
pub struct Method {
    pub signature: &'static str,
    pub handler: Option<Handler>,
}

/// The engine keeps pointers into these for as long as the classes exist.
static TABLES: ModuleWide<Vec<Box<dyn std::any::Any>>> = ModuleWide::new(Vec::new());

#[cfg(php83)]
const CLASS_NAME_BIT: u32 = ffi::_ZEND_TYPE_LITERAL_NAME_BIT;
#[cfg(not(php83))]
const CLASS_NAME_BIT: u32 = ffi::_ZEND_TYPE_NAME_BIT;

pub(super) fn keep<T: 'static>(table: Vec<T>) -> *const T {
    let start = table.as_ptr();
    TABLES.with(|tables| tables.push(Box::new(table)));
    start
}

pub(super) fn keep_text(text: &str) -> *const c_char {
    keep(CString::new(text).expect("declarations have no NUL").into_bytes_with_nul()).cast()
}

pub(super) fn function_table(methods: &[Method]) -> *const ffi::zend_function_entry {
    // SAFETY: an entry of zeros is valid, and ends the table.
    keep(methods.iter().map(function_entry).chain([unsafe { std::mem::zeroed() }]).collect())
}

fn function_entry(method: &Method) -> ffi::zend_function_entry {
    let (head, rest) = method.signature.split_once('(').expect("a signature has parameters");
    let (parameters, returns) = rest.rsplit_once(')').expect("a signature has parameters");
    let (modifiers, name) = head.rsplit_once(' ').unwrap_or(("", head));
    let flag = |present: bool, flag: u32| if present { flag } else { 0 };
    let mut arguments = vec![argument(returns.trim_start_matches([':', ' ']))];
    let mut required = 0;
    for parameter in parameters.split(", ").filter(|parameter| !parameter.is_empty()) {
        let (declared_type, rest) = parameter.split_once('$').expect("a parameter has a name");
        let (name, default) = rest.split_once(" = ").map_or((rest, None), |(name, default)| (name, Some(default)));
        required += usize::from(default.is_none());
        let default_value = default.filter(|&default| default != "UNKNOWN").map_or(std::ptr::null(), keep_text);
        let mut type_ = argument(declared_type.trim_end_matches([' ', '&'])).type_;
        type_.type_mask |= flag(declared_type.ends_with('&'), 1 << ffi::_ZEND_SEND_MODE_SHIFT);
        arguments.push(ffi::zend_internal_arg_info { name: keep_text(name), type_, default_value });
    }
    // The first record is the return type's, and has the number of required arguments in place of a name.
    arguments[0].name = std::ptr::without_provenance(required);
    // SAFETY: an entry of zeros is valid. Its fields differ between PHP versions.
    let mut entry: ffi::zend_function_entry = unsafe { std::mem::zeroed() };
    entry.fname = keep_text(name);
    entry.handler = method.handler;
    entry.num_args = arguments.len() as u32 - 1;
    entry.arg_info = keep(arguments);
    let flags = if modifiers.contains("protected") { ffi::ZEND_ACC_PROTECTED } else { ffi::ZEND_ACC_PUBLIC }
        | flag(modifiers.contains("static"), ffi::ZEND_ACC_STATIC)
        | flag(method.handler.is_none(), ffi::ZEND_ACC_ABSTRACT);
    #[allow(clippy::useless_conversion, reason = "the field is wider from PHP 8.6 on")]
    let flags = flags.into();
    entry.flags = flags;
    entry
}

fn argument(declared_type: &str) -> ffi::zend_internal_arg_info {
    let mut type_ = ffi::zend_type { ptr: std::ptr::null_mut(), type_mask: 0 };
    for part in declared_type.split_inclusive('?').flat_map(|part| part.split('|')).filter(|part| !part.is_empty()) {
        type_.type_mask |= match part {
            "?" | "null" => 1 << ffi::IS_NULL,
            "false" => 1 << ffi::IS_FALSE,
            "bool" => ffi::MAY_BE_BOOL,
            "int" => 1 << ffi::IS_LONG,
            "float" => 1 << ffi::IS_DOUBLE,
            "string" => 1 << ffi::IS_STRING,
            "array" => 1 << ffi::IS_ARRAY,
            "object" => 1 << ffi::IS_OBJECT,
            "callable" => 1 << ffi::IS_CALLABLE,
            "iterable" => ffi::_ZEND_TYPE_ITERABLE_BIT,
            "void" => 1 << ffi::IS_VOID,
            "static" => 1 << ffi::IS_STATIC,
            "mixed" => ffi::MAY_BE_ANY,
            class => {
                type_.ptr = keep_text(class).cast_mut().cast();
                CLASS_NAME_BIT
            }
        };
    }
    ffi::zend_internal_arg_info { name: std::ptr::null(), type_, default_value: std::ptr::null() }
}
