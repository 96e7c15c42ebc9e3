//! Classes.

use std::ptr::{NonNull, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::{Str, Zval};
use crate::zend::{ffi, globals};

/// A class that lasts at least as long as the request.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class(NonNull<ffi::zend_class_entry>);

/// Where a module keeps a class that it has registered.
pub struct ClassCell(AtomicPtr<ffi::zend_class_entry>);

impl ClassCell {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(null_mut()))
    }

    pub fn set(&self, class: Class) {
        self.0.store(class.raw(), Relaxed);
    }

    #[inline]
    pub fn get(&self) -> Class {
        Class(NonNull::new(self.0.load(Relaxed)).expect("the class is registered at start-up"))
    }
}

macro_rules! engine_classes {
    ($($name:ident => $entry:ident,)*) => {$(
        pub fn $name() -> Self {
            // SAFETY: the engine registers its own classes before any module starts.
            unsafe { Self::from_raw(ffi::$entry) }
        }
    )*};
}

impl Class {
    engine_classes! {
        throwable => zend_ce_throwable,
        exception => zend_ce_exception,
        error => zend_ce_error,
        traversable => zend_ce_traversable,
        iterator_aggregate => zend_ce_aggregate,
    }

    /// # Safety
    /// `entry` is a class that outlives every use of the result.
    #[inline]
    pub(in crate::zend) unsafe fn from_raw(entry: *mut ffi::zend_class_entry) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(entry) })
    }

    #[inline]
    pub(in crate::zend) fn raw(self) -> *mut ffi::zend_class_entry {
        self.0.as_ptr()
    }

    /// A class that is declared already. Works at start-up, and never autoloads.
    pub fn declared(name: &str) -> Option<Self> {
        // SAFETY: the class table is valid from the engine's start, and holds classes.
        let entry = unsafe {
            ffi::zend_hash_str_find_ptr_lc((*globals::compiler()).class_table, name.as_ptr().cast(), name.len())
        };
        NonNull::new(entry.cast()).map(Self)
    }

    pub(in crate::zend) fn name_bytes(&self) -> &[u8] {
        // SAFETY: a class has a name.
        unsafe { &*(*self.raw()).name.cast::<Str>() }.bytes()
    }

    /// In any case of letters. The global namespace is empty.
    pub(in crate::zend) fn is_named(self, namespace: &[u8], name: &[u8]) -> bool {
        let own = self.name_bytes();
        let start = if namespace.is_empty() { 0 } else { namespace.len() + 1 };
        own.len() == start + name.len()
            && own[start..].eq_ignore_ascii_case(name)
            && own[..namespace.len()].eq_ignore_ascii_case(namespace)
            && (start == 0 || own[namespace.len()] == b'\\')
    }

    pub fn name(self) -> String {
        let name = self.name_bytes();
        // An anonymous class's name goes on after a NUL.
        String::from_utf8_lossy(name.split(|&byte| byte == 0).next().unwrap_or(name)).into_owned()
    }

    /// False for a class written in PHP, whatever it extends.
    pub fn is_internal(self) -> bool {
        // SAFETY: the class is valid.
        unsafe { i32::from((*self.raw()).type_) == ffi::ZEND_INTERNAL_CLASS }
    }

    pub fn set_static(self, name: &str, value: impl Into<Zval>) {
        let mut value = value.into();
        // SAFETY: the engine checks the name, and takes its own reference.
        unsafe { ffi::zend_update_static_property(self.raw(), name.as_ptr().cast(), name.len(), value.as_raw_mut()) };
    }
}
