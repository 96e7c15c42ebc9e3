//! An owned PHP value, and the things that it can hold.

mod array;
mod blank;
mod class;
mod object;
mod string;

use std::marker::PhantomData;
use std::mem::{ManuallyDrop, offset_of};

pub use array::{Array, ArrayKey, OwnedArray};
pub use blank::{Blank, Filled, Place};
pub use class::{Class, ClassCell};
pub use object::{Object, Property};
pub use string::Str;

use super::ffi;
use super::unwinding::{self, Thrown};

pub type PhpResult<T = Zval> = Result<T, Thrown>;

const REFCOUNTED: u32 = ffi::IS_TYPE_REFCOUNTED << ffi::Z_TYPE_FLAGS_SHIFT;

/// Laid out as the engine's `zval`, whose last four bytes belong to its container and are padding here.
/// Cloning adds a reference; dropping may run a destructor.
#[repr(C)]
pub struct Zval {
    payload: u64,
    type_info: u32,
    /// Counts are not atomic, and the memory is the request's.
    same_thread: PhantomData<*const ()>,
}

const _: () = assert!(
    size_of::<Zval>() == size_of::<ffi::zval>()
        && offset_of!(Zval, payload) == offset_of!(ffi::zval, value)
        && offset_of!(Zval, type_info) == offset_of!(ffi::zval, u1)
);

/// What a value is. A PHP reference is never looked through: see [`Zval::dereferenced`].
#[derive(Clone, Copy)]
pub enum View<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(&'a Str),
    Array(&'a Array),
    Object(&'a Object),
    Resource,
    Reference,
}

impl Zval {
    pub const NULL: Self = Self { payload: 0, type_info: ffi::IS_NULL, same_thread: PhantomData };

    /// # Safety
    /// `payload` is valid for `type_info`, and the caller gives up one reference to it if it is counted.
    #[inline]
    pub const unsafe fn from_parts(payload: u64, type_info: u32) -> Self {
        Self { payload, type_info, same_thread: PhantomData }
    }

    /// Null, a bool, an int or a float, by the engine's code: these are nothing but their payload.
    #[inline]
    pub fn scalar(code: u8, payload: u64) -> Self {
        assert!(u32::from(code) <= ffi::IS_DOUBLE);
        Self { payload, type_info: code.into(), same_thread: PhantomData }
    }

    /// # Safety
    /// `raw` stays valid and unchanged for `'a`.
    #[inline]
    pub unsafe fn from_raw<'a>(raw: *const ffi::zval) -> &'a Self {
        // SAFETY: the layouts are the same.
        unsafe { &*raw.cast() }
    }

    /// For engine functions that only read.
    #[inline]
    pub(in crate::zend) fn as_raw(&self) -> *mut ffi::zval {
        std::ptr::from_ref(self).cast_mut().cast()
    }

    #[inline]
    pub(in crate::zend) fn as_raw_mut(&mut self) -> *mut ffi::zval {
        std::ptr::from_mut(self).cast()
    }

    /// Moves the value into a slot of the engine's, without releasing what was there.
    ///
    /// # Safety
    /// `slot` is valid for writing.
    #[inline]
    pub unsafe fn move_to(self, slot: *mut ffi::zval) {
        let this = ManuallyDrop::new(self);
        let slot = slot.cast::<Self>();
        // SAFETY: the caller's promise. The padding is left to its owner.
        unsafe {
            (*slot).payload = this.payload;
            (*slot).type_info = this.type_info;
        }
    }

    /// As `move_to`, but gives what was there.
    ///
    /// # Safety
    /// `slot` holds a value, and is valid for writing.
    #[inline(always)]
    pub(in crate::zend) unsafe fn swap_into(self, slot: *mut ffi::zval) -> Self {
        // SAFETY: the slot's reference passes to the result, and this value's to the slot.
        unsafe {
            let old = slot.cast::<Self>().read();
            self.move_to(slot);
            old
        }
    }

    #[inline]
    pub fn payload(&self) -> u64 {
        self.payload
    }

    /// One of the engine's `IS_*` codes.
    #[inline]
    pub fn type_code(&self) -> u32 {
        self.type_info & 0xff
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        // SAFETY: the type says what the payload points to, and this value keeps it alive.
        unsafe {
            match self.type_code() {
                ffi::IS_UNDEF | ffi::IS_NULL => View::Null,
                ffi::IS_FALSE => View::Bool(false),
                ffi::IS_TRUE => View::Bool(true),
                ffi::IS_LONG => View::Int(self.payload.cast_signed()),
                ffi::IS_DOUBLE => View::Float(f64::from_bits(self.payload)),
                ffi::IS_STRING => View::String(&*(self.payload as *const Str)),
                ffi::IS_ARRAY => View::Array(&*(self.payload as *const Array)),
                ffi::IS_OBJECT => View::Object(&*(self.payload as *const Object)),
                ffi::IS_REFERENCE => View::Reference,
                _ => View::Resource,
            }
        }
    }

    /// What a PHP reference refers to, or the value itself.
    ///
    /// # Safety
    /// No PHP code runs while the result is used, since it could assign to the reference.
    #[inline]
    pub unsafe fn target(&self) -> &Self {
        if self.type_code() == ffi::IS_REFERENCE {
            // SAFETY: the payload is a reference, which this value keeps alive.
            unsafe { Self::from_raw(&raw const (*(self.payload as *const ffi::zend_reference)).val) }
        } else {
            self
        }
    }

    /// A copy that is no PHP reference, and null instead of undefined.
    #[inline]
    pub fn dereferenced(&self) -> Self {
        // SAFETY: the target is cloned at once.
        let target = unsafe { self.target() };
        if target.type_code() == ffi::IS_UNDEF { Self::NULL } else { target.clone() }
    }

    /// How many values share the payload, if that is counted.
    #[inline]
    pub fn reference_count(&self) -> Option<u32> {
        // SAFETY: every counted payload starts with its count.
        self.counter().map(|counter| unsafe { *counter })
    }

    /// Asks for the memory that cloning it will change.
    #[inline(always)]
    pub fn prefetch_count(&self) {
        if let Some(counter) = self.counter() {
            zm_store::prefetch::to_read(counter);
        }
    }

    #[inline]
    fn counter(&self) -> Option<*mut u32> {
        (self.type_info & REFCOUNTED != 0).then_some(self.payload as *mut u32)
    }

    /// Drops it as a `Held` is dropped.
    #[inline(always)]
    pub fn release_quietly(self) {
        drop(Held(ManuallyDrop::new(self)));
    }

    #[inline]
    pub fn is_null(&self) -> bool {
        self.type_code() <= ffi::IS_NULL
    }

    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        if let View::Int(int) = self.view() { Some(int) } else { None }
    }

    #[inline]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        self.as_string().map(Str::bytes)
    }

    #[inline]
    pub fn as_string(&self) -> Option<&Str> {
        if let View::String(string) = self.view() { Some(string) } else { None }
    }

    #[inline]
    pub fn as_array(&self) -> Option<&Array> {
        if let View::Array(array) = self.view() { Some(array) } else { None }
    }

    #[inline]
    pub fn as_object(&self) -> Option<&Object> {
        if let View::Object(object) = self.view() { Some(object) } else { None }
    }

    /// As `(bool) $value`.
    pub fn is_truthy(&self) -> bool {
        // SAFETY: the value is valid and only read.
        i64::from(unsafe { ffi::zend_is_true(self.as_raw()) }) != 0
    }

    /// As `===`.
    pub fn is_identical(&self, other: &Self) -> bool {
        // SAFETY: both values are valid and only read.
        unsafe { ffi::zend_is_identical(self.as_raw(), other.as_raw()) }
    }

    /// As `(string) $value`, which may call `__toString`.
    pub fn to_php_string(&self) -> PhpResult<Self> {
        // SAFETY: the value is valid, and the engine returns an owned string unless it throws.
        unsafe {
            let string = unwinding::guarded(|| ffi::zval_try_get_string_func(self.as_raw()))?;
            if string.is_null() { Err(Thrown::pending()) } else { Ok(Self::from_string(string)) }
        }
    }

    /// As `get_debug_type()`, for messages.
    pub fn type_name(&self) -> String {
        match self.dereferenced().view() {
            View::Null | View::Reference => "null",
            View::Bool(_) => "bool",
            View::Int(_) => "int",
            View::Float(_) => "float",
            View::String(_) => "string",
            View::Array(_) => "array",
            View::Object(object) => return object.class().name(),
            View::Resource => "resource",
        }
        .into()
    }
}

impl Default for Zval {
    fn default() -> Self {
        Self::NULL
    }
}

impl Clone for Zval {
    #[inline]
    fn clone(&self) -> Self {
        if let Some(counter) = self.counter() {
            // SAFETY: every counted payload starts with its count.
            unsafe { *counter += 1 };
        }
        Self { payload: self.payload, type_info: self.type_info, same_thread: PhantomData }
    }
}

impl Drop for Zval {
    #[inline]
    fn drop(&mut self) {
        // After a fatal error the engine frees the request's memory wholesale, and must run no more code for us.
        if self.counter().is_some() && !unwinding::is_bailing_out() {
            // SAFETY: this value owns one reference.
            unsafe { ffi::zval_ptr_dtor(self.as_raw_mut()) };
        }
    }
}

/// A reference that is kept for a moment beside another. Giving it up does not tell the cycle collector, which would
/// otherwise have to examine every array and object of a value that has only been looked at.
pub struct Held(ManuallyDrop<Zval>);

impl Held {
    #[inline]
    pub fn new(value: &Zval) -> Self {
        Self(ManuallyDrop::new(value.clone()))
    }

    #[inline]
    pub fn of_array(array: &Array) -> Self {
        Self(ManuallyDrop::new(array.into()))
    }

    /// For a value that PHP code has had meanwhile, and may have made part of a cycle.
    #[inline]
    pub fn into_value(self) -> Zval {
        // SAFETY: the reference passes to the result, as this is not dropped.
        unsafe { ManuallyDrop::take(&mut ManuallyDrop::new(self).0) }
    }
}

impl std::ops::Deref for Held {
    type Target = Zval;

    #[inline]
    fn deref(&self) -> &Zval {
        &self.0
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this owns one reference, and gives it up once.
        unsafe {
            match self.0.counter() {
                Some(counter) if *counter > 1 => *counter -= 1,
                _ => ManuallyDrop::drop(&mut self.0),
            }
        }
    }
}

impl From<()> for Zval {
    #[inline]
    fn from((): ()) -> Self {
        Self::NULL
    }
}

impl From<bool> for Zval {
    #[inline]
    fn from(value: bool) -> Self {
        Self { payload: 0, type_info: ffi::IS_FALSE + u32::from(value), same_thread: PhantomData }
    }
}

impl From<i64> for Zval {
    #[inline]
    fn from(value: i64) -> Self {
        Self { payload: value.cast_unsigned(), type_info: ffi::IS_LONG, same_thread: PhantomData }
    }
}

/// Counts saturate.
impl From<u64> for Zval {
    fn from(value: u64) -> Self {
        i64::try_from(value).unwrap_or(i64::MAX).into()
    }
}

impl From<f64> for Zval {
    #[inline]
    fn from(value: f64) -> Self {
        Self { payload: value.to_bits(), type_info: ffi::IS_DOUBLE, same_thread: PhantomData }
    }
}

impl<T: Into<Self>> From<Option<T>> for Zval {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::NULL, Into::into)
    }
}
