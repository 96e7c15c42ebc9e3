//! Throws the extension's own exceptions.

use crate::zend::{ClassCell, Thrown, throw};

pub static CACHE_EXCEPTION: ClassCell = ClassCell::new();
pub static INVALID_ARGUMENT_EXCEPTION: ClassCell = ClassCell::new();

pub fn invalid_argument(message: impl AsRef<str>) -> Thrown {
    throw(INVALID_ARGUMENT_EXCEPTION.get(), message)
}

pub fn cache_failure(message: impl AsRef<str>) -> Thrown {
    throw(CACHE_EXCEPTION.get(), message)
}

/// For a lock that cannot be had at all. To call it held would leave its work undone without a word.
pub fn lock_failure(cause: impl std::fmt::Display) -> Thrown {
    cache_failure(format!("cannot take the lock: {cause}"))
}
