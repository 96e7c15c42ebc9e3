//! An argument of the running call that has another type than the one declared, by the engine's own rules, `strict_types`
//! and deprecations included. `number` counts from 1.

use super::{Zval, ffi};

pub(super) fn int(argument: &Zval, number: u32) -> Option<i64> {
    let mut int = 0;
    // SAFETY: the engine only reads the argument.
    unsafe { ffi::zend_parse_arg_long_slow(argument.as_raw(), &raw mut int, number) }.then_some(int)
}

pub(super) fn float(argument: &Zval, number: u32) -> Option<f64> {
    // SAFETY: the engine only reads the argument.
    unsafe {
        #[cfg(php86)]
        return Some(ffi::zend_parse_arg_double_slow(argument.as_raw(), number)).filter(|float| !float.is_nan());
        #[cfg(not(php86))]
        {
            let mut float = 0.0;
            ffi::zend_parse_arg_double_slow(argument.as_raw(), &raw mut float, number).then_some(float)
        }
    }
}

pub(super) fn bool(argument: &Zval, number: u32) -> Option<bool> {
    // SAFETY: the engine only reads the argument.
    unsafe {
        #[cfg(php86)]
        return match ffi::zend_parse_arg_bool_slow(argument.as_raw(), number) {
            ffi::zpp_parse_bool_status_ZPP_PARSE_BOOL_STATUS_ERROR => None,
            status => Some(status == ffi::zpp_parse_bool_status_ZPP_PARSE_BOOL_STATUS_TRUE),
        };
        #[cfg(not(php86))]
        {
            let mut flag = false;
            ffi::zend_parse_arg_bool_slow(argument.as_raw(), &raw mut flag, number).then_some(flag)
        }
    }
}

/// False if it cannot be one.
pub(super) fn make_string(argument: &mut Zval, number: u32) -> bool {
    // SAFETY: the engine converts the argument in place.
    unsafe {
        #[cfg(php86)]
        return !ffi::zend_parse_arg_str_slow(argument.as_raw_mut(), number).is_null();
        #[cfg(not(php86))]
        ffi::zend_parse_arg_str_slow(argument.as_raw_mut(), &mut std::ptr::null_mut(), number)
    }
}
