//! PHP strings: any bytes.

use std::cell::UnsafeCell;
use std::mem::{MaybeUninit, offset_of};

use super::Zval;
use crate::zend::ffi;

const BYTES_OFFSET: usize = offset_of!(ffi::zend_string, val);

/// Only ever seen by reference.
#[repr(transparent)]
pub struct Str(UnsafeCell<ffi::zend_string>);

impl Str {
    #[inline]
    pub fn raw(&self) -> *mut ffi::zend_string {
        self.0.get()
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the bytes follow the head, and the engine changes no string that is shared.
        unsafe { std::slice::from_raw_parts(self.raw().cast::<u8>().add(BYTES_OFFSET), (*self.raw()).len) }
    }

    #[inline]
    pub fn bytes_with_nul(&self) -> &[u8] {
        // SAFETY: as in `bytes`; every string has a terminator.
        unsafe { std::slice::from_raw_parts(self.raw().cast::<u8>().add(BYTES_OFFSET), (*self.raw()).len + 1) }
    }

    /// About the bytes that it takes, divided among its owners.
    pub fn share_of_memory(&self) -> usize {
        // SAFETY: the string is valid.
        let owners = unsafe { (*self.raw()).gc.refcount };
        (BYTES_OFFSET + 8 + self.bytes().len()).div_ceil(owners.max(1) as usize)
    }

    /// Whether it is not counted, and so lasts for the request.
    #[inline]
    pub fn is_lasting(&self) -> bool {
        // SAFETY: the string is valid, and its flags are a plain integer.
        unsafe { (*self.raw()).gc.u.type_info & ffi::GC_IMMUTABLE != 0 }
    }

    /// The engine's hash, by which arrays find their keys.
    #[inline]
    pub fn hash(&self) -> u64 {
        // SAFETY: the string is valid. One without a hash is not immutable, so the engine may cache it there.
        unsafe { if (*self.raw()).h == 0 { ffi::zend_string_hash_func(self.raw()) } else { (*self.raw()).h } }
    }

    /// As `hash`, or zero if nobody has asked for that yet. An array's key always has it.
    #[inline(always)]
    pub fn known_hash(&self) -> u64 {
        // SAFETY: the string is valid.
        unsafe { (*self.raw()).h }
    }

    /// As `hash`. Needs no request, and works on any thread.
    pub fn hash_of(bytes: &[u8]) -> u64 {
        // SAFETY: the engine only reads the bytes.
        unsafe { ffi::zend_hash_func(bytes.as_ptr().cast(), bytes.len()) }
    }
}

impl Zval {
    /// # Safety
    /// `string` is valid, and the caller gives up a reference to it.
    #[inline]
    pub unsafe fn from_string(string: *mut ffi::zend_string) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            let interned = (*string).gc.u.type_info & ffi::GC_IMMUTABLE != 0;
            Self::from_parts(string as u64, if interned { ffi::IS_STRING } else { ffi::IS_STRING_EX })
        }
    }

    /// A string of `len` bytes, unless `fill` returns false.
    ///
    /// # Safety
    /// If `fill` returns true, it has written every byte.
    #[inline(always)]
    pub unsafe fn filled_string(len: usize, fill: impl FnOnce(&mut [MaybeUninit<u8>]) -> bool) -> Option<Self> {
        // SAFETY: the block has room for the head, the bytes and the terminator.
        unsafe {
            let string = ffi::_emalloc((BYTES_OFFSET + len + 1).next_multiple_of(8)).cast::<ffi::zend_string>();
            let bytes = string.cast::<MaybeUninit<u8>>().add(BYTES_OFFSET);
            ((*string).gc.refcount, (*string).gc.u.type_info, (*string).h, (*string).len) = (1, ffi::GC_STRING, 0, len);
            bytes.add(len).write(MaybeUninit::new(0));
            let value = Self::from_parts(string as u64, ffi::IS_STRING_EX);
            fill(std::slice::from_raw_parts_mut(bytes, len)).then_some(value)
        }
    }

    /// The parts as one string.
    #[inline]
    pub fn joined(parts: &[&[u8]]) -> Self {
        // SAFETY: the target is as long as all the parts, and each is written after the one before.
        unsafe {
            Self::filled_string(parts.iter().map(|part| part.len()).sum(), |target| {
                parts.iter().fold(target.as_mut_ptr(), |next, part| {
                    next.copy_from_nonoverlapping(part.as_ptr().cast(), part.len());
                    next.add(part.len())
                });
                true
            })
        }
        .into()
    }
}

impl From<&[u8]> for Zval {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        // SAFETY: the target is as long as `bytes`, and all of it is written.
        unsafe {
            Self::filled_string(bytes.len(), |target| {
                target.as_mut_ptr().copy_from_nonoverlapping(bytes.as_ptr().cast(), bytes.len());
                true
            })
        }
        .into()
    }
}

impl From<&str> for Zval {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Zval {
    fn from(text: String) -> Self {
        text.as_bytes().into()
    }
}

impl From<&Str> for Zval {
    #[inline]
    fn from(string: &Str) -> Self {
        // SAFETY: the temporary is never dropped, so only the clone owns a reference.
        Self::clone(&std::mem::ManuallyDrop::new(unsafe { Self::from_string(string.raw()) }))
    }
}
