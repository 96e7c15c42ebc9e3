//! What an operator should know about this process's set-up. `Status` shows it.

use parking_lot::Mutex;

use crate::zend::runtime;

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Keeps the message until the module stops, once however often it is given. False if it had it already.
pub fn add(message: String) -> bool {
    let mut warnings = WARNINGS.lock();
    if warnings.contains(&message) {
        return false;
    }
    warnings.push(message);
    true
}

/// As `add`, and logs the message the first time. For use in a request: outside one, FPM discards what a worker logs.
#[cold]
pub fn add_and_log(message: &str) {
    if add(message.into()) {
        runtime::log(message);
    }
}

/// Oldest first.
pub fn all() -> Vec<String> {
    WARNINGS.lock().clone()
}

pub fn clear() {
    *WARNINGS.lock() = Vec::new();
}
