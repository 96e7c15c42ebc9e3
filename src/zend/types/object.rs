//! PHP objects, whose state lives in declared properties.

use std::cell::UnsafeCell;
use std::mem::{ManuallyDrop, offset_of};

use super::{Class, Place, Zval};
use crate::zend::ffi;

/// Only ever seen by reference.
#[repr(transparent)]
pub struct Object(UnsafeCell<ffi::zend_object>);

/// A declared property, by its position: those of parent classes come first.
///
/// Unserialization, Reflection and subclasses can put anything in it, so what is read must be checked.
#[derive(Clone, Copy)]
pub struct Property {
    pub(in crate::zend) name: &'static str,
    pub(in crate::zend) position: usize,
}

impl Property {
    pub const fn new(position: usize, name: &'static str) -> Self {
        Self { name, position }
    }
}

impl Object {
    #[inline]
    pub(in crate::zend) fn raw(&self) -> *mut ffi::zend_object {
        self.0.get()
    }

    #[inline]
    pub fn class(&self) -> Class {
        // SAFETY: every object has a class, which outlives it.
        unsafe { Class::from_raw((*self.raw()).ce) }
    }

    /// As `spl_object_id()`.
    pub fn id(&self) -> u32 {
        // SAFETY: the object is valid.
        unsafe { (*self.raw()).handle }
    }

    #[inline]
    pub fn is_a(&self, class: Class) -> bool {
        // SAFETY: both classes are valid.
        self.class() == class || unsafe { ffi::instanceof_function_slow(self.class().raw(), class.raw()) }
    }

    #[inline]
    pub(in crate::zend) fn slot_count(&self) -> usize {
        self.class().slot_count()
    }

    #[inline]
    pub(in crate::zend) fn first_slot(&self) -> *mut ffi::zval {
        self.raw().wrapping_byte_add(offset_of!(ffi::zend_object, properties_table)).cast()
    }

    /// A declared property of a new object, whatever its type and visibility. `release` gets what it held if that is counted.
    ///
    /// # Safety
    /// The object has such a slot.
    #[inline(always)]
    pub unsafe fn place_of_slot(&self, slot: usize, release: impl FnOnce(Zval)) -> Place<'_> {
        // SAFETY: the caller's promise. The slot holds a value at every step.
        unsafe {
            let slot = self.first_slot().add(slot);
            if Zval::from_raw(slot).reference_count().is_some() {
                release(Zval::NULL.swap_into(slot));
            }
            Place::at(slot)
        }
    }

    #[inline]
    fn slot(&self, property: Property) -> *mut ffi::zval {
        assert!(property.position < self.slot_count());
        self.first_slot().wrapping_add(property.position)
    }

    /// Null if the property was unset.
    #[inline]
    pub fn get(&self, property: Property) -> Zval {
        // SAFETY: the slot is valid, and cloned at once.
        unsafe { Zval::from_raw(self.slot(property)) }.dereferenced()
    }

    /// Returns the old value. Taking an array out with this lets it be changed without a copy.
    #[inline]
    pub fn replace(&self, property: Property, value: impl Into<Zval>) -> Zval {
        let value = value.into();
        let slot = self.slot(property);
        // SAFETY: the slot is valid. Our properties have no types to honour.
        let old = unsafe { value.swap_into(slot) };
        if matches!(old.type_code(), ffi::IS_REFERENCE | ffi::IS_UNDEF) { old.dereferenced() } else { old }
    }

    #[inline]
    pub fn set(&self, property: Property, value: impl Into<Zval>) {
        self.replace(property, value);
    }
}

impl From<&Object> for Zval {
    #[inline]
    fn from(object: &Object) -> Self {
        // SAFETY: the temporary is never dropped, so only the clone owns a reference.
        Self::clone(&ManuallyDrop::new(unsafe { Self::from_parts(object.raw() as u64, ffi::IS_OBJECT_EX) }))
    }
}
