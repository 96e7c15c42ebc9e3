//! Keeping secrets out of dumps and stack traces.

use super::handlers::{Custom, Table};
use super::{Class, ClassBuilder, PhpResult, Zval, ffi, globals};

struct Undumpable;

impl Custom for Undumpable {
    fn table() -> &'static Table {
        static TABLE: Table = Table::new();
        &TABLE
    }

    fn change(handlers: &mut ffi::zend_object_handlers) {
        handlers.get_properties_for = Some(properties_to_show);
    }
}

impl ClassBuilder {
    /// Keeps the properties out of `var_dump()`, `print_r()`, `var_export()` and casts. `serialize()` still has them.
    pub fn not_dumpable(self) -> Self {
        self.with_handlers::<Undumpable>()
    }
}

unsafe extern "C" fn properties_to_show(
    object: *mut ffi::zend_object,
    purpose: ffi::zend_prop_purpose,
) -> *mut ffi::HashTable {
    if [ffi::ZEND_PROP_PURPOSE_DEBUG, ffi::ZEND_PROP_PURPOSE_ARRAY_CAST, ffi::ZEND_PROP_PURPOSE_VAR_EXPORT]
        .contains(&purpose)
    {
        return std::ptr::null_mut();
    }
    // SAFETY: the engine passes a valid object, and takes over the reference to the result.
    unsafe { ffi::zend_std_get_properties_for(object, purpose) }
}

impl Class {
    /// Gives a parameter, counted from 0, the attribute `SensitiveParameter`. For start-up, before any subclass.
    pub fn mark_sensitive(self, method: &str, parameter: u32) {
        let function = self.function(method).expect("the method is declared");
        let name = Zval::permanent("SensitiveParameter").payload() as *mut _;
        // SAFETY: nobody uses the function yet, and the name is interned for good.
        unsafe {
            ffi::zend_add_attribute(
                &raw mut (*function).common.attributes,
                name,
                0,
                ffi::ZEND_ATTRIBUTE_PERSISTENT,
                parameter + 1,
                0,
            )
        };
    }
}

fn wrapper() -> Class {
    Class::declared("SensitiveParameterValue").expect("the engine declares it")
}

/// Wraps a value in an object that can be neither dumped nor serialized.
pub fn conceal(value: Zval) -> PhpResult {
    wrapper().construct(&[value])
}

/// Null for anything that did not come from `conceal`.
pub fn reveal(concealed: &Zval) -> PhpResult {
    concealed.as_object().filter(|object| object.is_a(wrapper())).map_or(Ok(Zval::NULL), |it| it.call("getValue", &[]))
}

/// Exceptions made during `work` record no arguments. For passing a secret to code that may lack the attribute.
pub fn without_trace_arguments<R>(work: impl FnOnce() -> R) -> R {
    let globals = globals::executor();
    // SAFETY: the executor's globals are this thread's.
    let was_set = unsafe { std::ptr::replace(&raw mut (*globals).exception_ignore_args, true) };
    let result = work();
    // Only the call that set it clears it: with Fibers, calls do not end in the order that they began.
    if !was_set {
        // SAFETY: as above.
        unsafe { (*globals).exception_ignore_args = false };
    }
    result
}
