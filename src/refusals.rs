//! Saying why a write was refused, since its caller gets only `false`.

use std::fmt::Display;

use parking_lot::Mutex;

use crate::zend::{PhpResult, Zval, runtime};

/// Causes can have names of classes in them, so there is no end to them.
const MAX_CAUSES: usize = 64;

static LOGGED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Logs each cause once. Neither argument may have a key or a value in it.
#[cold]
pub fn note(writer: &str, cause: impl Display) {
    let cause = cause.to_string();
    let mut logged = LOGGED.lock();
    if logged.len() < MAX_CAUSES && !logged.contains(&cause) {
        runtime::log(&format!("a write to {writer} was refused: {cause}"));
        logged.push(cause);
    }
}

/// For a value whose serialization has thrown.
#[cold]
pub fn note_exception(writer: &str, exception: &Zval) -> PhpResult<()> {
    let previous = exception.call_method("getPrevious", &[])?;
    let exception = if previous.is_null() { exception } else { &previous };
    let message = exception.call_method("getMessage", &[])?;
    let message = String::from_utf8_lossy(message.as_bytes().unwrap_or_default());
    note(writer, format!("serializing the value threw {}: {message}", exception.type_name()));
    Ok(())
}

pub fn clear() {
    *LOGGED.lock() = Vec::new();
}
