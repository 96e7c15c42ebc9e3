//! A last look at an object as it is freed, which happens even where destructors are skipped.

use std::ffi::c_int;
use std::mem::offset_of;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::{ClassBuilder, Object, ffi, signature};

/// One class can have a finalizer.
static HANDLERS: AtomicPtr<ffi::zend_object_handlers> = AtomicPtr::new(std::ptr::null_mut());

pub trait Finalizer {
    /// `finalize` uses only this many leading properties. They are hidden from the cycle collector, which would
    /// otherwise be free to destroy their values first.
    const PROPERTIES: usize;

    /// May run while the engine shuts down: it must not run user code, throw, or keep the object.
    fn finalize(object: &Object);
}

impl ClassBuilder {
    pub fn finalized_by<F: Finalizer>(self) -> Self {
        // SAFETY: the standard handlers are constant, and nobody uses the class yet. Subclasses inherit `create_object`.
        unsafe {
            let mut handlers = ffi::std_object_handlers;
            handlers.free_obj = Some(free::<F>);
            handlers.clone_obj = Some(clone);
            handlers.get_gc = Some(collectable::<F>);
            HANDLERS.store(signature::keep(vec![handlers]).cast_mut(), Relaxed);
            (*self.0.raw()).__bindgen_anon_2.create_object = Some(create);
        }
        self
    }
}

unsafe extern "C" fn create(class: *mut ffi::zend_class_entry) -> *mut ffi::zend_object {
    // SAFETY: what the engine does for a class without a `create_object`, and then the handlers.
    unsafe {
        let object = ffi::zend_objects_new(class);
        ffi::object_properties_init(object, class);
        (*object).handlers = HANDLERS.load(Relaxed);
        object
    }
}

unsafe extern "C" fn clone(original: *mut ffi::zend_object) -> *mut ffi::zend_object {
    // SAFETY: the engine passes a valid object, and the copy is a fresh one of its class.
    unsafe {
        let copy = create((*original).ce);
        ffi::zend_objects_clone_members(copy, original);
        copy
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
