//! Classes whose objects `clone` refuses.

use std::sync::OnceLock;

use super::{ClassBuilder, ffi};

struct Handlers(ffi::zend_object_handlers);

// SAFETY: they are pointers to the engine's functions, and never change.
unsafe impl Send for Handlers {}
// SAFETY: as above.
unsafe impl Sync for Handlers {}

static HANDLERS: OnceLock<Handlers> = OnceLock::new();

impl ClassBuilder {
    pub fn not_cloneable(self) -> Self {
        // SAFETY: nobody uses the class yet. Subclasses inherit `create_object`.
        unsafe { (*self.0.raw()).__bindgen_anon_2.create_object = Some(create) };
        self
    }
}

unsafe extern "C" fn create(class: *mut ffi::zend_class_entry) -> *mut ffi::zend_object {
    // SAFETY: the standard handlers are constant. The rest is what the engine does for a class without a `create_object`.
    unsafe {
        let handlers = HANDLERS
            .get_or_init(|| Handlers(ffi::zend_object_handlers { clone_obj: None, ..ffi::std_object_handlers }));
        let object = ffi::zend_objects_new(class);
        ffi::object_properties_init(object, class);
        (*object).handlers = &raw const handlers.0;
        object
    }
}
