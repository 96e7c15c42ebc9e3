//! Methods written in Rust: their raw handlers, and their arguments parsed as a C extension's are.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use super::unwinding::{c_text, check, is_bailing_out, resume_bailout};
use super::{Array, Class, Object, PhpResult, Str, Thrown, View, Zval, coercion, ffi, throw};

/// Arguments follow the frame's head.
const FIRST_ARGUMENT: usize = ffi::ZEND_CALL_FRAME_SLOT as usize;

/// The first float that no int can hold.
const INT_LIMIT: f64 = 9_223_372_036_854_775_808.0;

/// `method!("static get(string $key): mixed", get)`, where `get` is a `fn(&Call) -> PhpResult<impl Into<Zval>>`.
/// Without a body the method is abstract.
/// `method!(lenient "...", get)` ignores surplus arguments, as a method written in PHP does.
macro_rules! method {
    (lenient $signature:literal, $($rest:tt)+) => {
        $crate::zend::method!(@allowing_surplus true, $signature, $($rest)+)
    };
    (@allowing_surplus $allows:literal, $signature:expr, $body:expr) => {{
        #[inline(never)]
        unsafe extern "C" fn handler(
            frame: *mut $crate::zend::ffi::zend_execute_data,
            result: *mut $crate::zend::ffi::zval,
        ) {
            let body = $body;
            // SAFETY: the engine calls a handler with its frame and a slot for the result.
            unsafe { $crate::zend::dispatch(frame, result, $allows, body) }
        }
        $crate::zend::Method { signature: $signature, handler: Some(handler) }
    }};
    ($signature:expr) => {
        $crate::zend::Method { signature: $signature, handler: None }
    };
    ($signature:expr, $($rest:tt)+) => {
        $crate::zend::method!(@allowing_surplus false, $signature, $($rest)+)
    };
}
pub(crate) use method;

/// # Safety
/// `frame` and `result` are what the engine passed to a handler.
#[inline(always)]
pub unsafe fn dispatch<R: Into<Zval>>(
    frame: *mut ffi::zend_execute_data,
    result: *mut ffi::zval,
    allows_surplus: bool,
    body: impl FnOnce(&Call) -> PhpResult<R>,
) {
    let call = Call::new(frame);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        call.check_count(allows_surplus)?;
        // SAFETY: the slot holds null, so nothing is lost by overwriting it.
        body(&call).map(|value| unsafe { value.into().move_to(result) })
    }));
    // A bailout would skip this.
    drop(call);
    if let Err(panic) = outcome {
        report_panic(panic);
    }
    if is_bailing_out() {
        resume_bailout();
    }
}

#[cold]
#[expect(clippy::needless_pass_by_value, reason = "the panic ends here")]
fn report_panic(panic: Box<dyn std::any::Any + Send>) {
    let message = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
    let _ = throw(Class::error(), format!("zm_cache: internal error: {}", message.unwrap_or("unknown")));
}

/// The running call. Arguments are counted from 0, and should be parsed in order, before anything else.
pub struct Call {
    frame: *mut ffi::zend_execute_data,
    /// The first argument, in the frame or in `coerced`.
    arguments: Cell<*const Zval>,
    coerced: Cell<Option<Box<Coerced>>>,
}

/// The arguments after one was coerced. None is ever changed in place, so what `Call` has lent lasts as long as it does.
struct Coerced {
    arguments: Vec<Zval>,
    _earlier: Option<Box<Self>>,
}

impl Call {
    #[inline(always)]
    fn new(frame: *mut ffi::zend_execute_data) -> Self {
        let arguments = Cell::new(frame.cast::<Zval>().wrapping_add(FIRST_ARGUMENT).cast_const());
        Self { frame, arguments, coerced: Cell::new(None) }
    }

    #[inline]
    fn count(&self) -> u32 {
        // SAFETY: the frame is valid during the call.
        unsafe { (*self.frame).This.u2.num_args }
    }

    #[inline]
    fn check_count(&self, allows_surplus: bool) -> PhpResult<()> {
        // SAFETY: the frame and its function are valid during the call.
        unsafe {
            let function = &(*(*self.frame).func).common;
            if self.count() < function.required_num_args || (!allows_surplus && self.count() > function.num_args) {
                ffi::zend_wrong_parameters_count_error(function.required_num_args, function.num_args);
                return Err(Thrown::pending());
            }
        }
        Ok(())
    }

    /// # Panics
    /// In a static method.
    #[inline]
    pub fn this(&self) -> &Object {
        // SAFETY: the frame keeps its object alive.
        unsafe { Zval::from_raw(&raw const (*self.frame).This) }.as_object().expect("an instance method has an object")
    }

    /// The class whose code made the call, if any.
    pub fn caller(&self) -> Option<Class> {
        // SAFETY: the frames below the running one, their functions and their classes are valid during the call.
        unsafe {
            let scope = (*self.frame).prev_execute_data.as_ref()?.func.as_ref()?.common.scope;
            (!scope.is_null()).then(|| Class::from_raw(scope))
        }
    }

    /// Only to be read.
    #[inline]
    fn slot(&self, index: u32) -> *mut ffi::zval {
        assert!(index < self.count());
        // SAFETY: there is a slot for each argument that was passed.
        unsafe { self.arguments.get().add(index as usize).cast_mut().cast() }
    }

    /// A required argument of any type.
    #[inline]
    pub fn value(&self, index: u32) -> &Zval {
        // SAFETY: the frame or `coerced` owns the argument, and leaves it as it is until the call ends.
        unsafe { Zval::from_raw(self.slot(index)) }
    }

    /// Parses an argument that has a default, if it was passed: `call.optional(1, Call::int)?.unwrap_or(-1)`.
    #[inline]
    pub fn optional<'a, T>(
        &'a self,
        index: u32,
        parse: impl FnOnce(&'a Self, u32) -> PhpResult<T>,
    ) -> PhpResult<Option<T>> {
        if index < self.count() { parse(self, index).map(Some) } else { Ok(None) }
    }

    /// An argument of any type, unless it was left out.
    #[inline]
    pub fn passed(&self, index: u32) -> Option<&Zval> {
        (index < self.count()).then(|| self.value(index))
    }

    /// An argument of any type, unless it is null or was left out.
    #[inline]
    pub fn given(&self, index: u32) -> Option<&Zval> {
        self.passed(index).filter(|value| !value.is_null())
    }

    #[inline]
    pub fn string(&self, index: u32) -> PhpResult<&[u8]> {
        self.php_string(index).map(Str::bytes)
    }

    #[inline]
    pub fn php_string(&self, index: u32) -> PhpResult<&Str> {
        self.value(index).as_string().map_or_else(|| self.coerce_to_string(index), Ok)
    }

    #[cold]
    fn coerce_to_string(&self, index: u32) -> PhpResult<&Str> {
        let mut copy = self.value(index).clone();
        if !coercion::make_string(&mut copy, index + 1) {
            return Err(self.wrong_type(index, ffi::_zend_expected_type_Z_EXPECTED_STRING));
        }
        check().map(|()| self.replace_with_string(index, copy))
    }

    /// From now on, `value(index)` gives `string`.
    fn replace_with_string(&self, index: u32, string: Zval) -> &Str {
        let mut arguments: Vec<_> = (0..self.count()).map(|each| self.value(each).clone()).collect();
        arguments[index as usize] = string;
        let coerced = Box::new(Coerced { arguments, _earlier: self.coerced.take() });
        self.arguments.set(coerced.arguments.as_ptr());
        self.coerced.set(Some(coerced));
        self.value(index).as_string().expect("the argument was made a string")
    }

    #[inline]
    pub fn int(&self, index: u32) -> PhpResult<i64> {
        let coerce = || self.coerce(index, coercion::int, ffi::_zend_expected_type_Z_EXPECTED_LONG);
        self.value(index).as_int().map_or_else(coerce, Ok)
    }

    /// A `?int` that defaults to null.
    pub fn int_or_null(&self, index: u32) -> PhpResult<Option<i64>> {
        let coerce = || self.coerce(index, coercion::int, ffi::_zend_expected_type_Z_EXPECTED_LONG_OR_NULL);
        self.given(index).map(|value| value.as_int().map_or_else(coerce, Ok)).transpose()
    }

    pub fn float(&self, index: u32) -> PhpResult<f64> {
        match self.value(index).view() {
            View::Float(float) => Ok(float),
            _ => self.coerce(index, coercion::float, ffi::_zend_expected_type_Z_EXPECTED_DOUBLE),
        }
    }

    /// A `?float` that defaults to null.
    pub fn float_or_null(&self, index: u32) -> PhpResult<Option<f64>> {
        let parse = |value: &Zval| match value.view() {
            View::Float(float) => Ok(float),
            _ => self.coerce(index, coercion::float, ffi::_zend_expected_type_Z_EXPECTED_DOUBLE_OR_NULL),
        };
        self.given(index).map(parse).transpose()
    }

    #[inline]
    pub fn bool(&self, index: u32) -> PhpResult<bool> {
        match self.value(index).view() {
            View::Bool(value) => Ok(value),
            _ => self.coerce(index, coercion::bool, ffi::_zend_expected_type_Z_EXPECTED_BOOL),
        }
    }

    /// An `int|string`, as a string.
    #[inline]
    pub fn int_or_string(&self, index: u32) -> PhpResult<&Str> {
        self.value(index).as_string().map_or_else(|| self.coerce_int_to_string(index), Ok)
    }

    #[cold]
    fn coerce_int_to_string(&self, index: u32) -> PhpResult<&Str> {
        let mut copy = self.value(index).clone();
        let mut string = null_mut();
        let mut int = 0;
        if copy.as_int().is_none() {
            // SAFETY: the engine either converts the copy to a string in place, or writes `int`.
            if !unsafe {
                ffi::zend_parse_arg_str_or_long_slow(copy.as_raw_mut(), &raw mut string, &raw mut int, index + 1)
            } {
                return Err(self.wrong_type(index, ffi::_zend_expected_type_Z_EXPECTED_STRING_OR_LONG));
            }
            if string.is_null() {
                copy = int.into();
            }
        }
        Ok(self.replace_with_string(index, copy.to_php_string()?))
    }

    /// A `string`, for which null and any scalar also do, with `strict_types` too.
    pub fn loose_string(&self, index: u32) -> PhpResult<&[u8]> {
        match self.value(index).view() {
            View::Null | View::Bool(_) | View::Int(_) | View::Float(_) => {
                Ok(self.replace_with_string(index, self.value(index).to_php_string()?).bytes())
            }
            _ => self.string(index),
        }
    }

    /// As `int_or_string`. Null, bools and floats give the key that they would in an array, with `strict_types` too.
    #[inline]
    pub fn array_key(&self, index: u32) -> PhpResult<&Str> {
        self.value(index).as_string().map_or_else(|| self.coerce_to_key(index), Ok)
    }

    #[cold]
    fn coerce_to_key(&self, index: u32) -> PhpResult<&Str> {
        let key = match self.value(index).view() {
            View::Bool(flag) => i64::from(flag).into(),
            View::Float(float) if (-INT_LIMIT..INT_LIMIT).contains(&float) => (float as i64).into(),
            View::Null | View::Float(_) => self.value(index).clone(),
            _ => return self.int_or_string(index),
        };
        Ok(self.replace_with_string(index, key.to_php_string()?))
    }

    pub fn array(&self, index: u32) -> PhpResult<&Array> {
        self.value(index).as_array().ok_or_else(|| self.wrong_type(index, ffi::_zend_expected_type_Z_EXPECTED_ARRAY))
    }

    #[inline]
    pub fn object(&self, index: u32, class: Class) -> PhpResult<&Object> {
        let object = self.value(index).as_object().filter(|object| object.is_a(class));
        object.ok_or_else(|| self.type_error(index, &class.name()))
    }

    /// A `?Class` that defaults to null.
    pub fn object_or_null(&self, index: u32, class: Class) -> PhpResult<Option<&Object>> {
        let parse = |value| Zval::as_object(value).filter(|object| object.is_a(class));
        self.given(index)
            .map(|value| parse(value).ok_or_else(|| self.type_error(index, &format!("?{}", class.name()))))
            .transpose()
    }

    pub fn callable(&self, index: u32) -> PhpResult<&Zval> {
        let mut error = null_mut();
        // SAFETY: the slot is valid. A refusal comes with a message, which `zend_wrong_callback_error` frees.
        unsafe {
            if !ffi::zend_is_callable_ex(self.slot(index), null_mut(), 0, null_mut(), null_mut(), &raw mut error) {
                ffi::zend_wrong_callback_error(index + 1, error);
            }
        }
        check().map(|()| self.value(index))
    }

    /// Throws the engine's "Argument #1 ($name) must be of type `expected`, ... given".
    #[cold]
    pub fn type_error(&self, index: u32, expected: &str) -> Thrown {
        let message = c_text(&format!("must be of type {expected}, {} given", self.value(index).type_name()));
        // SAFETY: the format takes one C string.
        unsafe { ffi::zend_argument_type_error(index + 1, c"%s".as_ptr(), message.as_ptr()) };
        Thrown::pending()
    }

    /// Throws a `ValueError` that reads "Argument #1 ($name) `complaint`".
    #[cold]
    #[expect(clippy::unused_self, reason = "the engine takes the names from the running call")]
    pub fn value_error(&self, index: u32, complaint: &str) -> Thrown {
        // SAFETY: the format takes one C string.
        unsafe { ffi::zend_argument_value_error(index + 1, c"%s".as_ptr(), c_text(complaint).as_ptr()) };
        Thrown::pending()
    }

    #[cold]
    fn coerce<T>(
        &self,
        index: u32,
        parse: fn(&Zval, u32) -> Option<T>,
        expected: ffi::_zend_expected_type,
    ) -> PhpResult<T> {
        let parsed = parse(self.value(index), index + 1).ok_or_else(|| self.wrong_type(index, expected))?;
        check().map(|()| parsed)
    }

    #[cold]
    fn wrong_type(&self, index: u32, expected: ffi::_zend_expected_type) -> Thrown {
        // SAFETY: the slot is an argument of the running call.
        unsafe { ffi::zend_wrong_parameter_type_error(index + 1, expected, self.slot(index)) };
        Thrown::pending()
    }
}
