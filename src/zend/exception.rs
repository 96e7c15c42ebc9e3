//! Throwing and catching exceptions.

use super::unwinding::{c_text, is_bailing_out};
use super::{Class, Object, PhpResult, Thrown, Zval, ffi, globals};

impl Thrown {
    /// Takes the exception. `exit`, the destruction of a Fiber and fatal errors cannot be caught.
    pub fn catch(self) -> PhpResult {
        // SAFETY: the pending exception is valid, and has our reference before the engine drops its own.
        unsafe {
            let exception = (*globals::executor()).exception;
            if is_bailing_out()
                || exception.is_null()
                || ffi::zend_is_unwind_exit(exception)
                || ffi::zend_is_graceful_exit(exception)
            {
                return Err(self);
            }
            let caught = Zval::from(&*exception.cast::<Object>());
            ffi::zend_clear_exception();
            Ok(caught)
        }
    }
}

#[cold]
pub fn throw(class: Class, message: impl AsRef<str>) -> Thrown {
    if !is_bailing_out() {
        // SAFETY: the class is valid and the message is a C string.
        unsafe { ffi::zend_throw_exception(class.raw(), c_text(message.as_ref()).as_ptr(), 0) };
    }
    Thrown::pending()
}

/// Throws an exception that was built or caught before.
#[cold]
pub fn throw_object(exception: Zval) -> Thrown {
    if exception.as_object().is_some() && !is_bailing_out() {
        // SAFETY: the engine takes over the reference, and checks that the object is throwable.
        unsafe { ffi::zend_throw_exception_object(std::mem::ManuallyDrop::new(exception).as_raw_mut()) };
        return Thrown::pending();
    }
    throw(Class::error(), "Can only throw objects")
}
