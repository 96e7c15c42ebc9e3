//! Calling PHP code, which may do anything: throw, exit, re-enter, fork, or suspend its Fiber or coroutine.

use std::ptr::null_mut;

use super::unwinding::{check, guarded};
use super::{Class, Object, PhpResult, Thrown, Zval, ffi, throw};

/// Runs an engine function that writes a value, and which must not start while an exception is pending.
fn run(call: impl FnOnce(*mut ffi::zval)) -> PhpResult {
    check()?;
    let mut result = Zval::NULL;
    guarded(|| call(result.as_raw_mut()))?;
    check().map(|()| {
        if matches!(result.type_code(), ffi::IS_REFERENCE | ffi::IS_UNDEF) { result.dereferenced() } else { result }
    })
}

fn argument_list(arguments: &[Zval]) -> *mut ffi::zval {
    arguments.as_ptr().cast_mut().cast()
}

/// Calls a global function.
pub fn call_function(name: &str, arguments: &[Zval]) -> PhpResult {
    Zval::from(name).call(arguments)
}

impl Zval {
    /// Calls a callable; anything else throws.
    pub fn call(&self, arguments: &[Self]) -> PhpResult {
        self.call_on(None, arguments)
    }

    /// As `$value->name(...$arguments)`, whatever the method's visibility.
    pub fn call_method(&self, name: &str, arguments: &[Self]) -> PhpResult {
        match self.as_object() {
            Some(object) => object.call(name, arguments),
            None => Err(throw(Class::error(), format!("Call to a member function {name}() on {}", self.type_name()))),
        }
    }

    fn call_on(&self, object: Option<&Self>, arguments: &[Self]) -> PhpResult {
        let object = object.map_or(null_mut(), Self::as_raw);
        let count = arguments.len() as u32;
        // SAFETY: the engine copies the arguments, and checks the callable itself.
        run(|result| unsafe {
            ffi::_call_user_function_impl(object, self.as_raw(), result, count, argument_list(arguments), null_mut());
        })
    }

    /// As `foreach`, over an array or a `Traversable`.
    pub fn for_each(&self, mut visit: impl FnMut(Self, Self) -> PhpResult<()>) -> PhpResult<()> {
        if let Some(array) = self.as_array() {
            for (key, value) in array.iter() {
                visit(key, value)?;
            }
            return Ok(());
        }
        let mut iterator = self.clone();
        while iterator.as_object().is_some_and(|object| object.is_a(Class::iterator_aggregate())) {
            let inner = iterator.call_method("getIterator", &[])?;
            if inner.is_identical(&iterator) {
                return Err(throw(Class::exception(), "getIterator() must not return the object itself"));
            }
            iterator = inner;
        }
        iterator.call_method("rewind", &[])?;
        while iterator.call_method("valid", &[])?.is_truthy() {
            let value = iterator.call_method("current", &[])?;
            visit(iterator.call_method("key", &[])?, value)?;
            iterator.call_method("next", &[])?;
        }
        Ok(())
    }
}

impl Object {
    /// As `$object->name(...$arguments)`, whatever the method's visibility.
    pub fn call(&self, name: &str, arguments: &[Zval]) -> PhpResult {
        // The method may drop the last other reference to its object.
        let this = Zval::from(self);
        let Some(function) = self.class().function(name) else {
            return Zval::from(name).call_on(Some(&this), arguments);
        };
        // SAFETY: the function has just been found in the object's class.
        unsafe { self.call_known(function, arguments) }
    }

    /// # Safety
    /// `function` is a method of the object's class.
    pub(super) unsafe fn call_known(&self, function: *mut ffi::zend_function, arguments: &[Zval]) -> PhpResult {
        let class = self.class().raw();
        let count = arguments.len() as u32;
        // SAFETY: the function is a method of the object's class, and the engine copies the arguments.
        run(|result| unsafe {
            ffi::zend_call_known_function(
                function,
                self.raw(),
                class,
                result,
                count,
                argument_list(arguments),
                null_mut(),
            );
        })
    }
}

impl Class {
    /// Finds a class by name, autoloading it if need be.
    pub fn load(name: impl AsRef<[u8]>) -> PhpResult<Option<Self>> {
        let name = Zval::from(name.as_ref());
        // SAFETY: the name is a string, and a class that is found lasts for the request.
        let class = guarded(|| unsafe { ffi::zend_lookup_class_ex(name.payload() as *mut _, null_mut(), 0) })?;
        // SAFETY: as above.
        check().map(|()| (!class.is_null()).then(|| unsafe { Self::from_raw(class) }))
    }

    /// An object whose constructor has not run.
    #[inline]
    pub fn instantiate(self) -> PhpResult {
        let mut object = Zval::NULL;
        // SAFETY: the class is valid; the engine throws if it cannot have instances.
        unsafe { ffi::object_init_ex(object.as_raw_mut(), self.raw()) };
        if object.as_object().is_some() { Ok(object) } else { Err(Thrown::pending()) }
    }

    /// As `new`.
    pub fn construct(self, arguments: &[Zval]) -> PhpResult {
        let object = self.instantiate()?;
        if self.function("__construct").is_some() {
            object.call_method("__construct", arguments)?;
        }
        Ok(object)
    }

    pub(super) fn function(self, name: &str) -> Option<*mut ffi::zend_function> {
        // SAFETY: the class's function table is valid and only read.
        let function = unsafe {
            ffi::zend_hash_str_find_ptr_lc(&raw const (*self.raw()).function_table, name.as_ptr().cast(), name.len())
        };
        (!function.is_null()).then(|| function.cast())
    }
}
