//! Arrays that are made whole, keys and all, and get their values after. That is much quicker than adding to one.

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::{Array, ArrayKey, Str, Zval};
use crate::zend::ffi::{self, Bucket, HashTable, zval};

const MIN_SIZE: usize = ffi::HT_MIN_SIZE as usize;
/// `HT_MAX_SIZE`, or less.
const MAX_SIZE: usize = 1 << 30;
const SLOT_BYTES: usize = size_of::<u32>();
const LIST_SLOTS: usize = 2;

/// An array whose values are still to be written. It leaks unless it is filled or discarded.
#[must_use]
pub struct Blank {
    table: NonNull<HashTable>,
    /// The first value, and the bytes from one to the next.
    first: *mut zval,
    width: usize,
    len: usize,
}

/// Where a value is to go. What is there needs no releasing.
pub struct Place<'a>(*mut zval, PhantomData<&'a mut Zval>);

/// Shows that a place has been given a value.
pub struct Filled(());

impl Place<'_> {
    /// # Safety
    /// `slot` stays valid for writing for as long as the place lasts.
    #[inline(always)]
    pub(in crate::zend) unsafe fn at(slot: *mut zval) -> Self {
        Self(slot, PhantomData)
    }

    /// The value that `fill` puts into a place.
    #[inline(always)]
    pub fn value_of<E>(fill: impl FnOnce(Place) -> Result<Filled, E>) -> Result<Zval, E> {
        let mut value = Zval::NULL;
        fill(Place(value.as_raw_mut(), PhantomData)).map(|_| value)
    }

    #[inline(always)]
    pub fn set(self, value: impl Into<Zval>) -> Filled {
        // SAFETY: the place is valid for writing.
        unsafe { value.into().move_to(self.0) };
        Filled(())
    }
}

impl Blank {
    /// # Panics
    /// For more elements than an array can have, here and in `map`.
    #[inline(always)]
    pub fn list(len: usize) -> Self {
        let flags = ffi::HASH_FLAG_PACKED | ffi::HASH_FLAG_STATIC_KEYS;
        let size = size_for(len);
        // SAFETY: the slots are within the new block.
        unsafe {
            let elements = allocate(LIST_SLOTS, size * size_of::<zval>());
            elements.cast::<u32>().sub(LIST_SLOTS).write_bytes(0xff, LIST_SLOTS);
            Self::over(elements, flags, LIST_SLOTS, size, len, len.cast_signed() as i64)
        }
    }

    /// Empty, with room for `add_key` to be called `len` times.
    #[inline]
    pub fn map(len: usize) -> Self {
        let size = size_for(len);
        // SAFETY: the slots are within the new block.
        unsafe {
            let buckets = allocate(size * 2, size * size_of::<Bucket>());
            buckets.cast::<u32>().sub(size * 2).write_bytes(0xff, size * 2);
            Self::over(buckets, ffi::HASH_FLAG_STATIC_KEYS, size * 2, size, 0, i64::MIN)
        }
    }

    /// Whether `like` can take the array: it is a map from which nothing was removed.
    #[inline(always)]
    pub fn is_template(array: &Array) -> bool {
        // SAFETY: the array is valid, and both views of its flags are plain integers.
        unsafe {
            let table = &*array.raw();
            table.u.flags & (ffi::HASH_FLAG_PACKED | ffi::HASH_FLAG_UNINITIALIZED) == 0
                && table.nNumUsed == table.nNumOfElements
                && table.nTableMask.wrapping_neg() == table.nTableSize * 2
        }
    }

    /// A map with the keys of `template`.
    ///
    /// # Safety
    /// That `is_template`, or is the `address` of a `map` that is still there.
    #[inline(always)]
    pub unsafe fn like(template: NonNull<Array>, next_key: i64) -> Self {
        // SAFETY: the caller's promise. The new block has the template's size, and takes a reference to each counted key.
        unsafe {
            let table = template.cast::<HashTable>().as_ref();
            let len = table.nNumUsed as usize;
            let size = table.nTableSize as usize;
            let source = table.__bindgen_anon_1.arData;
            let flags = table.u.flags & ffi::HASH_FLAG_STATIC_KEYS;
            let buckets = allocate(size * 2, size * size_of::<Bucket>());
            let copy_slots = |count| {
                buckets.cast::<u32>().sub(count).copy_from_nonoverlapping(source.cast::<u32>().sub(count), count);
            };
            // The usual size is spelled out, so that it needs no call.
            if size == MIN_SIZE {
                copy_slots(MIN_SIZE * 2);
            } else {
                copy_slots(size * 2);
            }
            for index in 0..len {
                // Field by field, since that is how the template has just been written.
                let key = (*source.add(index)).key;
                (*buckets.add(index)).val.u2.next = (*source.add(index)).val.u2.next;
                (*buckets.add(index)).h = (*source.add(index)).h;
                (*buckets.add(index)).key = key;
                if flags == 0
                    && let Some(key) = key.cast::<Str>().as_ref()
                {
                    std::mem::forget(Zval::from(key));
                }
            }
            Self::over(buckets, flags, size * 2, size, len, next_key)
        }
    }

    /// Adds an element to a `map`. A key that is there already gives an array that has it twice.
    ///
    /// # Panics
    /// If the map is full, or is a list.
    #[inline(always)]
    pub fn add_key(&mut self, key: ArrayKey) {
        // SAFETY: the table is ours alone, and has a free bucket. It takes a reference to the key.
        unsafe {
            let table = self.table.as_mut();
            assert!(self.width == size_of::<Bucket>() && self.len < table.nTableSize as usize);
            let buckets = self.first.cast::<Bucket>();
            let bucket = buckets.add(self.len);
            let (hash, name) = match key {
                ArrayKey::Int(int) => {
                    table.nNextFreeElement = table.nNextFreeElement.max(int.saturating_add(1));
                    (int.cast_unsigned(), std::ptr::null_mut())
                }
                ArrayKey::String(string) => {
                    if !string.is_lasting() {
                        table.u.flags &= !ffi::HASH_FLAG_STATIC_KEYS;
                        std::mem::forget(Zval::from(string));
                    }
                    (string.hash(), string.raw())
                }
            };
            (*bucket).h = hash;
            (*bucket).key = name;
            let slot = buckets.cast::<u32>().offset((hash as u32 | table.nTableMask).cast_signed() as isize);
            (*bucket).val.u2.next = slot.replace(self.len as u32);
            self.len += 1;
            table.nNumUsed = self.len as u32;
            table.nNumOfElements = self.len as u32;
        }
    }

    /// What `$array[] =` will use.
    pub fn next_key(&self) -> i64 {
        // SAFETY: the head is whole.
        unsafe { self.table.as_ref() }.nNextFreeElement
    }

    /// Does nothing if that would be before one of the keys.
    pub fn set_next_key(&mut self, key: i64) {
        let key = if self.len == 0 { key } else { key.max(self.next_key()) };
        // SAFETY: the table is ours alone.
        unsafe { self.table.as_mut() }.nNextFreeElement = key;
    }

    /// It stays there when it is filled.
    #[inline(always)]
    pub fn address(&self) -> NonNull<Array> {
        self.table.cast()
    }

    /// The array, once `next` has filled each of its places in turn.
    #[inline(always)]
    pub fn fill<E>(self, mut next: impl FnMut(Place) -> Result<Filled, E>) -> Result<Zval, E> {
        let mut place = self.first;
        let end = place.wrapping_byte_add(self.len * self.width);
        while place != end {
            if let Err(error) = next(Place(place, PhantomData)) {
                self.discard_from(place);
                return Err(error);
            }
            place = place.wrapping_byte_add(self.width);
        }
        // SAFETY: the array is whole now, and its one reference is ours.
        Ok(unsafe { Zval::from_parts(self.table.as_ptr() as u64, ffi::IS_ARRAY_EX) })
    }

    pub fn discard(self) {
        let first = self.first;
        self.discard_from(first);
    }

    /// The values before `place` have been written.
    #[cold]
    fn discard_from(self, mut place: *mut zval) {
        // SAFETY: the places up to the end are the array's own, and it is whole once they hold null.
        unsafe {
            while place != self.first.byte_add(self.len * self.width) {
                Zval::NULL.move_to(place);
                place = place.byte_add(self.width);
            }
            drop(Zval::from_parts(self.table.as_ptr() as u64, ffi::IS_ARRAY_EX));
        }
    }

    /// # Safety
    /// `elements` is from `allocate`, and is as the other arguments say.
    #[inline(always)]
    unsafe fn over(elements: *mut Bucket, flags: u32, slots: usize, size: usize, len: usize, next_key: i64) -> Self {
        let width = if flags & ffi::HASH_FLAG_PACKED == 0 { size_of::<Bucket>() } else { size_of::<zval>() };
        // SAFETY: every field of the new head is written. The engine's allocator never gives null.
        unsafe {
            let table = allocate_block(size_of::<HashTable>()).cast::<HashTable>();
            (*table).gc.refcount = 1;
            (*table).gc.u.type_info = ffi::GC_ARRAY;
            (*table).u.flags = flags;
            (*table).nTableMask = (slots as u32).wrapping_neg();
            (*table).__bindgen_anon_1.arData = elements;
            (*table).nNumUsed = len as u32;
            (*table).nNumOfElements = len as u32;
            (*table).nTableSize = size as u32;
            (*table).nInternalPointer = 0;
            (*table).nNextFreeElement = next_key;
            (*table).pDestructor = Some(ffi::zval_ptr_dtor);
            Self { table: NonNull::new_unchecked(table), first: elements.cast(), width, len }
        }
    }
}

#[inline(always)]
fn size_for(len: usize) -> usize {
    if len <= MIN_SIZE {
        return MIN_SIZE;
    }
    assert!(len <= MAX_SIZE, "no array has so many elements");
    len.next_power_of_two()
}

/// A block of hash slots and then elements. Gives where the elements start.
#[inline(always)]
fn allocate(slots: usize, element_bytes: usize) -> *mut Bucket {
    // SAFETY: the result is within the new block.
    unsafe { allocate_block(slots * SLOT_BYTES + element_bytes).byte_add(slots * SLOT_BYTES).cast() }
}

/// The engine has a quicker function for each small size. These are the sizes of a head, a short list and a short map.
#[inline(always)]
fn allocate_block(bytes: usize) -> *mut std::ffi::c_void {
    // SAFETY: each is `emalloc` for a block of at least that size.
    unsafe {
        match bytes {
            49..=56 => ffi::_emalloc_56(),
            129..=160 => ffi::_emalloc_160(),
            257..=320 => ffi::_emalloc_320(),
            _ => ffi::_emalloc(bytes),
        }
    }
}
