//! Classes whose objects differ from standard ones in some of the engine's handlers.

use std::sync::OnceLock;

use super::{ClassBuilder, ffi};

/// One way to differ.
pub(super) trait Custom {
    fn table() -> &'static Table;
    fn change(handlers: &mut ffi::zend_object_handlers);
}

/// The handlers of one `Custom`, made when its first object is.
pub(super) struct Table(OnceLock<ffi::zend_object_handlers>);

// SAFETY: it holds only pointers to functions, and never changes once it is made.
unsafe impl Sync for Table {}

impl Table {
    pub(super) const fn new() -> Self {
        Self(OnceLock::new())
    }
}

struct Uncloneable;

impl Custom for Uncloneable {
    fn table() -> &'static Table {
        static TABLE: Table = Table::new();
        &TABLE
    }

    fn change(handlers: &mut ffi::zend_object_handlers) {
        handlers.clone_obj = None;
    }
}

impl ClassBuilder {
    pub fn not_cloneable(self) -> Self {
        self.with_handlers::<Uncloneable>()
    }

    /// Subclasses inherit them.
    pub(super) fn with_handlers<C: Custom>(self) -> Self {
        // SAFETY: nobody uses the class yet.
        unsafe { (*self.0.raw()).__bindgen_anon_2.create_object = Some(create::<C>) };
        self
    }
}

unsafe extern "C" fn create<C: Custom>(class: *mut ffi::zend_class_entry) -> *mut ffi::zend_object {
    let handlers = C::table().0.get_or_init(|| {
        // SAFETY: the standard handlers are constant.
        let mut handlers = unsafe { ffi::std_object_handlers };
        handlers.clone_obj = Some(clone::<C>);
        C::change(&mut handlers);
        handlers
    });
    // SAFETY: what the engine does for a class without a `create_object`, and then handlers that last for good.
    unsafe {
        let object = ffi::zend_objects_new(class);
        ffi::object_properties_init(object, class);
        (*object).handlers = handlers;
        object
    }
}

/// The standard one would give the copy the standard handlers.
unsafe extern "C" fn clone<C: Custom>(original: *mut ffi::zend_object) -> *mut ffi::zend_object {
    // SAFETY: the engine passes a valid object, and the copy is a fresh one of its class.
    unsafe {
        let copy = create::<C>((*original).ce);
        ffi::zend_objects_clone_members(copy, original);
        copy
    }
}
