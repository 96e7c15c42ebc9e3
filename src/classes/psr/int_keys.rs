//! Keys such as `"123"`, which become ints in the array that `getItems()` or `getMultiple()` returns.
//!
//! The standards' tests demand that an int key is refused, yet a caller must be able to pass back a key that it was
//! given. So an object takes ints once it has returned one.

use std::borrow::Cow;

use super::key;
use crate::zend::{Array, ArrayKey, ClassBuilder, Held, Object, PhpResult, Property, Zval};

/// The property in which an object remembers that.
#[derive(Clone, Copy)]
pub struct IntKeys(Property);

impl IntKeys {
    pub const fn at(position: usize) -> Self {
        Self(Property::new(position, "takesIntKeys"))
    }

    pub fn declare(self, class: ClassBuilder) -> ClassBuilder {
        class.private(self.0, false)
    }

    #[inline]
    pub fn note_returned(self, owner: &Object, name: &[u8]) {
        if ArrayKey::int_of(name).is_some() {
            owner.set(self.0, true);
        }
    }

    /// The string that an int stands for, if `owner` takes ints. Any other key stays as it is, and is not checked.
    #[inline(always)]
    pub fn restore<'a>(self, owner: &Object, key: &'a Zval) -> PhpResult<Cow<'a, Zval>> {
        let is_taken = key.as_int().is_some() && owner.get(self.0).is_truthy();
        if is_taken { key.to_php_string().map(Cow::Owned) } else { Ok(Cow::Borrowed(key)) }
    }

    /// The keys of a batch, from an array or a `Traversable`, as valid strings. They are about to be an array's keys.
    pub fn keys_to_return(self, owner: &Object, given: &Zval) -> PhpResult<Vec<Held>> {
        let mut keys = Vec::with_capacity(given.as_array().map_or(0, Array::len));
        given.for_each(|_, key| {
            let key = self.restore(owner, &key)?;
            self.note_returned(owner, key::checked(&key)?);
            keys.push(Held::new(&key));
            Ok(())
        })?;
        Ok(keys)
    }
}
