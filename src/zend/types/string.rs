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

    /// Its first eight bytes. Those after its terminator may be any.
    #[inline(always)]
    pub fn first_word(&self) -> [u8; 8] {
        // SAFETY: a string takes whole words, as the engine's own comparison assumes. A volatile read gives some value
        // even for bytes that were never written.
        unsafe { self.raw().byte_add(BYTES_OFFSET).cast::<u64>().read_volatile() }.to_ne_bytes()
    }

    /// About the bytes that it takes, divided among its owners.
    pub fn share_of_memory(&self) -> usize {
        if self.is_lasting() {
            return 0;
        }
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
            let string = new_string(len);
            let bytes = string.cast::<MaybeUninit<u8>>().add(BYTES_OFFSET);
            bytes.add(len).write(MaybeUninit::new(0));
            let value = Self::from_parts(string as u64, ffi::IS_STRING_EX);
            fill(std::slice::from_raw_parts_mut(bytes, len)).then_some(value)
        }
    }

    /// The first `len` of `bytes`. Quicker for a short string that more bytes follow.
    #[inline(always)]
    pub fn string_from_start(bytes: &[u8], len: usize) -> Self {
        const SHORT: usize = 24;
        let Some(words) = bytes.first_chunk::<SHORT>().filter(|_| len < SHORT) else { return bytes[..len].into() };
        let words = words.as_chunks::<8>().0;
        // SAFETY: the block has room for the bytes and the terminator, rounded up to whole words.
        unsafe {
            let string = new_string(len);
            let text = string.byte_add(BYTES_OFFSET).cast::<[u8; 8]>();
            // A word that is not needed lands on an earlier one's place, before that is written. This needs no branch.
            for (index, word) in words.iter().enumerate().rev() {
                text.add(index.min(len / 8)).write(*word);
            }
            text.cast::<u8>().add(len).write(0);
            Self::from_parts(string as u64, ffi::IS_STRING_EX)
        }
    }

    /// The engine's own string with these bytes if it has one, as it does for the literals of the program.
    #[inline]
    pub fn string_as_key(bytes: &[u8]) -> Self {
        // SAFETY: the engine sets the function as it starts. It copies the bytes, and gives a string that we may release.
        unsafe {
            let find = ffi::zend_string_init_existing_interned.expect("the engine has started");
            Self::from_string(find(bytes.as_ptr().cast(), bytes.len(), false))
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

/// A string with one reference, whose bytes and terminator are still to be written.
#[inline(always)]
fn new_string(len: usize) -> *mut ffi::zend_string {
    // SAFETY: the block has room for the head.
    unsafe {
        let string = ffi::_emalloc((BYTES_OFFSET + len + 8) & !7).cast::<ffi::zend_string>();
        (*string).gc.refcount = 1;
        (*string).gc.u.type_info = ffi::GC_STRING;
        (*string).h = 0;
        (*string).len = len;
        string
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
