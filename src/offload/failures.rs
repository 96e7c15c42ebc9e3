//! Failures that no caller hears of.

use super::arguments::bytes;
use super::parts::{attempt, is_a};
use crate::zend::{Class, PhpResult, Thrown, Zval, runtime, throw_object};

/// `cause` is an exception or a string.
pub fn log(what: &str, cause: &Zval) -> PhpResult<()> {
    let text = attempt(cause.to_php_string())?.unwrap_or_else(|| cause.type_name().into());
    runtime::log(&format!("offload {what} failed: {}", String::from_utf8_lossy(bytes(&text))));
    Ok(())
}

pub fn log_task(key: &Zval, cause: &Zval) -> PhpResult<()> {
    log(&format!("task \"{}\"", String::from_utf8_lossy(bytes(key))), cause)
}

/// An `Error` is a fault in the program, and is passed on.
pub fn catch_exception(thrown: Thrown) -> PhpResult {
    match thrown.catch()? {
        exception if is_a(&exception, Class::exception()) => Ok(exception),
        error => Err(throw_object(error)),
    }
}
