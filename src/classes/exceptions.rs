//! `ZM\Cache\Exception\*`

use crate::errors::{CACHE_EXCEPTION, INVALID_ARGUMENT_EXCEPTION};
use crate::zend::{Class, ClassBuilder};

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
    CACHE_EXCEPTION.set(declare("CacheException", "Exception", &interfaces.cache));
    INVALID_ARGUMENT_EXCEPTION.set(declare(
        "InvalidArgumentException",
        "InvalidArgumentException",
        &interfaces.invalid_argument,
    ));
}
