//! `ZM\Cache\Exception\*`

use crate::zend::{Class, ClassBuilder, ClassCell, Thrown, throw};

static CACHE: ClassCell = ClassCell::new();
static INVALID_ARGUMENT: ClassCell = ClassCell::new();

pub fn register() {
    let base = ClassBuilder::class("ZM\\Cache\\Exception\\CacheException", Some(Class::exception()), &[]);
    let invalid = ClassBuilder::class(
        "ZM\\Cache\\Exception\\InvalidArgumentException",
        Class::declared("InvalidArgumentException"),
        &[],
    );
    CACHE.set(base.finish());
    INVALID_ARGUMENT.set(invalid.finish());
}

pub fn invalid_argument(message: impl AsRef<str>) -> Thrown {
    throw(INVALID_ARGUMENT.get(), message)
}

pub fn cache_failure(message: impl AsRef<str>) -> Thrown {
    throw(CACHE.get(), message)
}
