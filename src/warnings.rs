//! What an operator should know about this process's set-up. `Status` shows it.

use parking_lot::Mutex;

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Keeps the message until the module stops, once however often it is given. It does not write to the log.
pub fn add(message: String) {
    let mut warnings = WARNINGS.lock();
    if !warnings.contains(&message) {
        warnings.push(message);
    }
}

/// Oldest first.
pub fn all() -> Vec<String> {
    WARNINGS.lock().clone()
}

pub fn clear() {
    *WARNINGS.lock() = Vec::new();
}
