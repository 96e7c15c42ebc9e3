//! A last look at an object as it is freed, which happens even where destructors are skipped.

use std::ffi::c_int;
use std::marker::PhantomData;
use std::mem::offset_of;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::handlers::{Custom, Table};
use super::{ClassBuilder, Object, ffi};

pub trait Finalizer {
    /// `finalize` uses only this many leading properties. They are hidden from the cycle collector, which would
    /// otherwise be free to destroy their values first.
    const PROPERTIES: usize;

    /// May run while the engine shuts down: it must not run user code, throw, or keep the object.
    fn finalize(object: &Object);
}

struct Finalized<F>(PhantomData<F>);

impl<F: Finalizer> Custom for Finalized<F> {
    /// All `F` share it, so only one class can have a finalizer.
    fn table() -> &'static Table {
        static TABLE: Table = Table::new();
        &TABLE
    }

    fn change(handlers: &mut ffi::zend_object_handlers) {
        handlers.free_obj = Some(free::<F>);
        handlers.get_gc = Some(collectable::<F>);
    }
}

impl ClassBuilder {
    pub fn finalized_by<F: Finalizer>(self) -> Self {
        self.with_handlers::<Finalized<F>>()
    }
}

unsafe extern "C" fn free<F: Finalizer>(object: *mut ffi::zend_object) {
    // SAFETY: the object is whole until the standard handler has run.
    unsafe {
        let _ = catch_unwind(AssertUnwindSafe(|| F::finalize(&*object.cast())));
        ffi::zend_object_std_dtor(object);
    }
}

/// Shows the collector the properties that subclasses declare. Not showing it a value only keeps that value alive.
unsafe extern "C" fn collectable<F: Finalizer>(
    object: *mut ffi::zend_object,
    values: *mut *mut ffi::zval,
    count: *mut c_int,
) -> *mut ffi::HashTable {
    // SAFETY: the engine passes a valid object and places for the results. The class declares at least `PROPERTIES`.
    unsafe {
        *values =
            object.byte_add(offset_of!(ffi::zend_object, properties_table)).cast::<ffi::zval>().add(F::PROPERTIES);
        *count = (*(*object).ce).default_properties_count - (F::PROPERTIES as u32).cast_signed();
    }
    std::ptr::null_mut()
}
