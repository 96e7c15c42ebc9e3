//! Keeping secrets out of dumps and stack traces.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::handlers::{Custom, Table};
use super::{Class, ClassBuilder, OwnedArray, PhpResult, Zval, ffi, globals};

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
    /// Keeps the class's private properties out of `var_dump()`, `print_r()`, `var_export()` and casts. `serialize()`
    /// still has them, and a subclass's own are shown as ever.
    pub fn not_dumpable(self) -> Self {
        self.with_handlers::<Undumpable>()
    }
}

unsafe extern "C" fn properties_to_show(
    object: *mut ffi::zend_object,
    purpose: ffi::zend_prop_purpose,
) -> *mut ffi::HashTable {
    const DUMPS: [u32; 3] =
        [ffi::ZEND_PROP_PURPOSE_DEBUG, ffi::ZEND_PROP_PURPOSE_ARRAY_CAST, ffi::ZEND_PROP_PURPOSE_VAR_EXPORT];
    // SAFETY: the engine passes a valid object, and gives null or a table with a reference for us.
    let all = unsafe { ffi::zend_std_get_properties_for(object, purpose) };
    if all.is_null() || !DUMPS.contains(&purpose) {
        return all;
    }
    // SAFETY: the table is valid. Our reference passes to the value, unless it is immutable and counts none.
    let all = unsafe {
        let is_counted = (*all).gc.u.type_info & ffi::GC_IMMUTABLE == 0;
        Zval::from_parts(all as u64, if is_counted { ffi::IS_ARRAY_EX } else { ffi::IS_ARRAY })
    };
    let mut shown = all.as_array().map_or_else(OwnedArray::new, OwnedArray::copy_of);
    let hidden: Vec<_> = shown.slots().map(|(key, _)| key.name().into_owned()).filter(|name| is_ours(name)).collect();
    for name in hidden {
        shown.remove(name);
    }
    ManuallyDrop::new(Zval::from(shown)).payload() as *mut _
}

/// A private property's key is its class and its name, each after a NUL.
fn is_ours(key: &[u8]) -> bool {
    let class = key.strip_prefix(b"\0").and_then(|rest| rest.split(|&byte| byte == 0).next());
    class.and_then(|name| Class::declared(str::from_utf8(name).ok()?)).is_some_and(Class::is_internal)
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
    thread_local! {
        /// The calls in progress, and the setting before the first. With Fibers, they end in any order.
        static CALLS: Cell<(usize, bool)> = const { Cell::new((0, false)) };
    }
    // SAFETY: the executor's globals are this thread's.
    let set = |value| unsafe { std::ptr::replace(&raw mut (*globals::executor()).exception_ignore_args, value) };
    let was_set = set(true);
    CALLS.with(|calls| calls.update(|(count, setting)| (count + 1, if count == 0 { was_set } else { setting })));
    let result = work();
    let (count, setting) = CALLS.get();
    CALLS.set((count - 1, setting));
    set(count > 1 || setting);
    result
}
