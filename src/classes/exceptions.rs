//! `ZM\Cache\Exception\*`

use crate::zend::{Class, ClassBuilder, ClassCell, Thrown, throw};

static CACHE: ClassCell = ClassCell::new();
static INVALID_ARGUMENT: ClassCell = ClassCell::new();

/// What each exception implements.
#[derive(Default)]
pub struct Interfaces {
    pub cache: Vec<Class>,
    pub invalid_argument: Vec<Class>,
}

/// They exist without the PSR interfaces too, since the other classes throw them.
pub fn register(interfaces: &Interfaces) {
    let declare = |name: &str, parent: &str, interfaces: &[Class]| {
        let class = ClassBuilder::class(&format!("ZM\\Cache\\Exception\\{name}"), Class::declared(parent), &[]);
        interfaces.iter().copied().fold(class, ClassBuilder::implements).finish()
    };
    CACHE.set(declare("CacheException", "Exception", &interfaces.cache));
    INVALID_ARGUMENT.set(declare("InvalidArgumentException", "InvalidArgumentException", &interfaces.invalid_argument));
}

pub fn invalid_argument(message: impl AsRef<str>) -> Thrown {
    throw(INVALID_ARGUMENT.get(), message)
}

pub fn cache_failure(message: impl AsRef<str>) -> Thrown {
    throw(CACHE.get(), message)
}

/// For a lock that cannot be had at all. To call it held would leave its work undone without a word.
pub fn lock_failure(cause: impl std::fmt::Display) -> Thrown {
    cache_failure(format!("cannot take the lock: {cause}"))
}
