//! PHP arrays.

use std::borrow::Cow;
use std::cell::UnsafeCell;
use std::mem::ManuallyDrop;

use super::{Str, Zval};
use crate::zend::ffi;

/// Only ever seen by reference.
///
/// PHP copies a shared array before it writes, but SPL's containers do not. So nothing that points into a program's array
/// may be used once PHP code has run: only `iter` and `values` can go on after that.
#[repr(transparent)]
pub struct Array(UnsafeCell<ffi::HashTable>);

#[derive(Clone, Copy)]
pub enum ArrayKey<'a> {
    Int(i64),
    String(&'a Str),
}

/// An array that nobody else has, and so can be changed.
pub struct OwnedArray(Zval);

impl Array {
    #[inline]
    pub fn raw(&self) -> *mut ffi::HashTable {
        self.0.get()
    }

    #[inline]
    fn table(&self) -> &ffi::HashTable {
        // SAFETY: the table is valid, and the borrow ends before any PHP code can change its reference count.
        unsafe { &*self.raw() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.table().nNumOfElements as usize
    }

    #[inline]
    fn is_packed(&self) -> bool {
        // SAFETY: both views of the flags are plain integers.
        unsafe { self.table().u.flags & ffi::HASH_FLAG_PACKED != 0 }
    }

    /// Whether the engine keeps it as a vector with keys 0, 1, 2 and so on.
    #[inline]
    pub fn is_vector(&self) -> bool {
        self.len() == 0 || (self.is_packed() && self.table().nNumUsed as usize == self.len())
    }

    /// The elements of a vector, as they lie in the table.
    #[inline]
    pub fn as_list(&self) -> Option<&[Zval]> {
        // SAFETY: a vector's elements lie one after another, and the pointer is valid even if there are none.
        self.is_vector()
            .then(|| unsafe { std::slice::from_raw_parts(self.table().__bindgen_anon_1.arData.cast(), self.len()) })
    }

    /// The key that `$array[] =` would use, in the engine's encoding.
    #[inline]
    pub fn next_key(&self) -> i64 {
        self.table().nNextFreeElement
    }

    /// Changes if an element is added or removed, or the elements move. SPL does that to arrays that others have too.
    #[inline(always)]
    pub fn outline(&self) -> (usize, u32, u32, u64) {
        let table = self.table();
        // SAFETY: both views of the data are pointers, and a map has `nNumUsed` buckets.
        unsafe {
            let data = table.__bindgen_anon_1.arData;
            // A new element can take the place of the last one.
            let last = (table.nNumUsed as usize).checked_sub(1).filter(|_| !self.is_packed());
            (data.addr(), table.nNumUsed, table.nNumOfElements, last.map_or(0, |last| (*data.add(last)).h))
        }
    }

    /// The keys of a hash table from which nothing was removed. Quicker than `slots`.
    #[inline(always)]
    pub fn dense_keys(&self) -> Option<impl ExactSizeIterator<Item = ArrayKey<'_>> + Clone> {
        if self.is_packed() || self.table().nNumUsed as usize != self.len() {
            return None;
        }
        // SAFETY: the table has so many buckets, all in use, each with a string or null as its key.
        unsafe {
            let buckets = std::slice::from_raw_parts(self.table().__bindgen_anon_1.arData, self.len());
            Some(buckets.iter().map(|bucket| {
                bucket.key.cast::<Str>().as_ref().map_or(ArrayKey::Int(bucket.h.cast_signed()), ArrayKey::String)
            }))
        }
    }

    /// The values of `slots`, and an undefined one for each that was removed.
    #[inline(always)]
    pub fn places(&self) -> impl Iterator<Item = &Zval> {
        let width = if self.is_packed() { size_of::<ffi::zval>() } else { size_of::<ffi::Bucket>() };
        // SAFETY: both views of the data are pointers.
        let mut next = unsafe { self.table().__bindgen_anon_1.arData }.cast::<ffi::zval>();
        let end = next.wrapping_byte_add(self.table().nNumUsed as usize * width);
        std::iter::from_fn(move || {
            let place = Some(next).filter(|&next| next != end)?;
            next = next.wrapping_byte_add(width);
            // SAFETY: `nNumUsed` values or buckets are initialized, and a bucket starts with its value.
            Some(unsafe { Zval::from_raw(place) })
        })
    }

    /// The element of exactly this string key as it lies in the table, even if the string is an int's digits.
    pub fn slot_named(&self, name: &Str) -> Option<&Zval> {
        // SAFETY: the table is valid and only read, and gives null or one of its elements.
        unsafe { ffi::zend_hash_find(self.raw(), name.raw()).cast::<Zval>().as_ref() }
    }

    /// The elements as they lie in the table, PHP references included.
    #[inline]
    pub fn slots(&self) -> impl Iterator<Item = (ArrayKey<'_>, &Zval)> + Clone {
        (0..self.table().nNumUsed as usize).filter_map(|index| self.slot_at(index))
    }

    /// None for an element that was removed, and past the end.
    #[inline(always)]
    fn slot_at(&self, index: usize) -> Option<(ArrayKey<'_>, &Zval)> {
        if index >= self.table().nNumUsed as usize {
            return None;
        }
        let is_packed = self.is_packed();
        // SAFETY: `nNumUsed` values (packed) or buckets are initialized; a deleted one's key is not looked at.
        unsafe {
            let data = self.table().__bindgen_anon_1.arData;
            let slot = if is_packed { data.cast::<ffi::zval>().add(index) } else { data.add(index).cast() };
            let value = Some(Zval::from_raw(slot)).filter(|value| value.type_code() != ffi::IS_UNDEF)?;
            let key = if is_packed {
                ArrayKey::Int(index.cast_signed() as i64)
            } else {
                let bucket = &*data.add(index);
                bucket.key.cast::<Str>().as_ref().map_or(ArrayKey::Int(bucket.h.cast_signed()), ArrayKey::String)
            };
            Some((key, value))
        }
    }

    /// Each key and value. It finds its place in the table afresh at each step, and stops where the array ended at first.
    pub fn iter(&self) -> impl Iterator<Item = (Zval, Zval)> {
        self.slots().map(|(key, value)| (key.into(), value.dereferenced()))
    }

    pub fn values(&self) -> impl Iterator<Item = Zval> {
        self.slots().map(|(_, value)| value.dereferenced())
    }

    /// As `$array[$key]`, where `"5"` means 5.
    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<Zval> {
        let key = key.as_ref();
        if let Some(index) = ArrayKey::int_of(key) {
            return self.at(index);
        }
        // SAFETY: the table is valid and only read; what is found is cloned at once.
        unsafe { found(ffi::zend_hash_str_find(self.raw(), key.as_ptr().cast(), key.len())) }
    }

    pub fn at(&self, index: i64) -> Option<Zval> {
        // SAFETY: as in `get`.
        unsafe { found(ffi::zend_hash_index_find(self.raw(), index.cast_unsigned())) }
    }
}

unsafe fn found(slot: *const ffi::zval) -> Option<Zval> {
    // SAFETY: the caller passes null or a valid element.
    (!slot.is_null()).then(|| unsafe { Zval::from_raw(slot) }.dereferenced())
}

impl<'a> ArrayKey<'a> {
    /// The string, or an int's digits.
    pub fn name(self) -> Cow<'a, [u8]> {
        match self {
            Self::Int(int) => int.to_string().into_bytes().into(),
            Self::String(string) => string.bytes().into(),
        }
    }

    /// The int that PHP makes of a string key, if it is one written in the usual way.
    #[inline(always)]
    pub fn int_of(key: &[u8]) -> Option<i64> {
        #[inline(never)]
        fn parse(key: &[u8]) -> Option<i64> {
            let (b"0" | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..]) = key else { return None };
            std::str::from_utf8(key).ok()?.parse().ok()
        }
        if matches!(key, [b'-'..=b'9', ..]) { parse(key) } else { None }
    }
}

impl From<ArrayKey<'_>> for Zval {
    fn from(key: ArrayKey) -> Self {
        match key {
            ArrayKey::Int(int) => int.into(),
            ArrayKey::String(string) => string.into(),
        }
    }
}

impl OwnedArray {
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    pub fn with_capacity(len: usize) -> Self {
        // SAFETY: the new table has one reference, which is ours.
        Self(unsafe { Zval::from_parts(ffi::_zend_new_array(len as u32) as u64, ffi::IS_ARRAY_EX) })
    }

    /// As `set`, but shares the key's string instead of copying it.
    #[inline]
    pub fn set_shared(&mut self, key: &Str, value: impl Into<Zval>) {
        if ArrayKey::int_of(key.bytes()).is_some() {
            return self.set(key.bytes(), value);
        }
        // SAFETY: the table is ours alone, takes a reference to the key, and takes over the value's.
        unsafe { ffi::zend_hash_update(self.raw(), key.raw(), ManuallyDrop::new(value.into()).as_raw()) };
    }

    #[inline]
    pub fn copy_of(array: &Array) -> Self {
        // SAFETY: the copy has one reference, which is ours.
        Self(unsafe { Zval::from_parts(ffi::zend_array_dup(array.raw()) as u64, ffi::IS_ARRAY_EX) })
    }

    fn raw(&mut self) -> *mut ffi::HashTable {
        self.0.payload() as *mut _
    }

    /// As `$array[$key] = $value`, where `"5"` means 5.
    pub fn set(&mut self, key: impl AsRef<[u8]>, value: impl Into<Zval>) {
        let key = key.as_ref();
        let value = ManuallyDrop::new(value.into());
        // SAFETY: the table is ours alone, and takes over the value's reference.
        unsafe {
            match ArrayKey::int_of(key) {
                Some(index) => ffi::zend_hash_index_update(self.raw(), index.cast_unsigned(), value.as_raw()),
                None => ffi::zend_hash_str_update(self.raw(), key.as_ptr().cast(), key.len(), value.as_raw()),
            };
        }
    }

    /// As `$array[] = $value`. Does nothing once the highest int is a key.
    pub fn push(&mut self, value: impl Into<Zval>) {
        let value = value.into();
        // SAFETY: the table is ours alone, and takes over the value's reference if it inserts it.
        if !unsafe { ffi::zend_hash_next_index_insert(self.raw(), value.as_raw()) }.is_null() {
            std::mem::forget(value);
        }
    }

    pub fn remove(&mut self, key: impl AsRef<[u8]>) {
        let key = key.as_ref();
        // SAFETY: the table is ours alone.
        unsafe {
            match ArrayKey::int_of(key) {
                Some(index) => ffi::zend_hash_index_del(self.raw(), index.cast_unsigned()),
                None => ffi::zend_hash_str_del(self.raw(), key.as_ptr().cast(), key.len()),
            };
        }
    }
}

impl std::ops::Deref for OwnedArray {
    type Target = Array;

    fn deref(&self) -> &Array {
        // SAFETY: the value is always an array.
        unsafe { &*(self.0.payload() as *const Array) }
    }
}

/// Copies an array that is shared. Anything but an array gives an empty one.
impl From<Zval> for OwnedArray {
    fn from(value: Zval) -> Self {
        match value.as_array() {
            Some(_) if value.reference_count() == Some(1) => Self(value),
            Some(array) => Self::copy_of(array),
            None => Self::new(),
        }
    }
}

impl<T: Into<Zval>> FromIterator<T> for OwnedArray {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut array = Self::new();
        for value in values {
            array.push(value);
        }
        array
    }
}

impl From<OwnedArray> for Zval {
    fn from(array: OwnedArray) -> Self {
        array.0
    }
}

impl From<&Array> for Zval {
    fn from(array: &Array) -> Self {
        // SAFETY: the temporary is never dropped, so only the clone owns a reference.
        unsafe {
            let immutable = array.table().gc.u.type_info & ffi::GC_IMMUTABLE != 0;
            let type_info = if immutable { ffi::IS_ARRAY } else { ffi::IS_ARRAY_EX };
            Self::clone(&ManuallyDrop::new(Self::from_parts(array.raw() as u64, type_info)))
        }
    }
}

impl Zval {
    /// For a key of an array: the string, or an int's digits.
    pub fn key_name(&self) -> Cow<'_, [u8]> {
        self.as_string().map_or(ArrayKey::Int(self.payload().cast_signed()), ArrayKey::String).name()
    }

    /// `[]`, without allocating.
    pub fn empty_array() -> Self {
        // SAFETY: the engine's empty array is immutable and lives for ever.
        unsafe { Self::from_parts(&raw const ffi::zend_empty_array as u64, ffi::IS_ARRAY) }
    }
}
