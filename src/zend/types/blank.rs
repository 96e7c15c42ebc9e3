//! Arrays that are made whole, with null for each value, and filled in after. That is much quicker than adding to one.

use super::{Array, ArrayKey, Str, Zval};
use crate::zend::ffi::{self, Bucket, HashTable, zval};

const MIN_SIZE: usize = ffi::HT_MIN_SIZE as usize;
/// `HT_MAX_SIZE`, or less.
const MAX_SIZE: usize = 1 << 30;
const SLOT_BYTES: usize = size_of::<u32>();
const LIST_SLOTS: usize = 2;

/// A valid array at every step, which nobody else has.
pub struct Blank(Zval);

impl Blank {
    /// # Panics
    /// For more elements than an array can have, here and in `map`.
    #[inline(always)]
    pub fn list(len: usize) -> Self {
        let flags = ffi::HASH_FLAG_PACKED | ffi::HASH_FLAG_STATIC_KEYS;
        let size = size_for(len);
        // SAFETY: the slots and `len` elements are within the new block, and are written before the array is used.
        unsafe {
            let elements = allocate(LIST_SLOTS, size * size_of::<zval>());
            elements.cast::<u32>().sub(LIST_SLOTS).write_bytes(0xff, LIST_SLOTS);
            for index in 0..len {
                Zval::NULL.move_to(elements.cast::<zval>().add(index));
            }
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

    /// A map with the keys of `template`. None unless that is a map from which nothing was removed.
    #[inline(always)]
    pub fn like(template: &Array, next_key: i64) -> Option<Self> {
        // SAFETY: the template is a valid hash table whose used buckets are all in use. The new block has the same
        // size, and the new array takes a reference to each counted key.
        unsafe {
            let table = &*template.raw();
            let len = table.nNumUsed as usize;
            let size = table.nTableSize as usize;
            let is_no_map = table.u.flags & (ffi::HASH_FLAG_PACKED | ffi::HASH_FLAG_UNINITIALIZED) != 0;
            if is_no_map || len != template.len() || table.nTableMask.wrapping_neg() as usize != size * 2 {
                return None;
            }
            let source = table.__bindgen_anon_1.arData;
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
            let flags = table.u.flags & ffi::HASH_FLAG_STATIC_KEYS;
            for index in 0..len {
                let bucket = buckets.add(index);
                bucket.copy_from_nonoverlapping(source.add(index), 1);
                (*bucket).val.u1.type_info = ffi::IS_NULL;
                if flags == 0
                    && let Some(key) = (*bucket).key.cast::<Str>().as_ref()
                {
                    std::mem::forget(Zval::from(key));
                }
            }
            Some(Self::over(buckets, flags, size * 2, size, len, next_key))
        }
    }

    /// Adds an element to a `map`. A key that is there already gives an array that has it twice.
    ///
    /// # Panics
    /// If the map is full, or is a list.
    #[inline]
    pub fn add_key(&mut self, key: ArrayKey) {
        // SAFETY: the table is ours alone, and has a free bucket. It takes a reference to the key.
        unsafe {
            let table = &mut *self.raw();
            assert!(table.u.flags & ffi::HASH_FLAG_PACKED == 0 && table.nNumUsed < table.nTableSize);
            let buckets = table.__bindgen_anon_1.arData;
            let bucket = buckets.add(table.nNumUsed as usize);
            match key {
                ArrayKey::Int(int) => {
                    (*bucket).h = int.cast_unsigned();
                    (*bucket).key = std::ptr::null_mut();
                    table.nNextFreeElement = table.nNextFreeElement.max(int.saturating_add(1));
                }
                ArrayKey::String(string) => {
                    (*bucket).h = string.hash();
                    (*bucket).key = string.raw();
                    table.u.flags &= !ffi::HASH_FLAG_STATIC_KEYS;
                    std::mem::forget(Zval::from(string));
                }
            }
            let slot = buckets.cast::<u32>().offset(((*bucket).h as u32 | table.nTableMask).cast_signed() as isize);
            Zval::NULL.move_to(&raw mut (*bucket).val);
            (*bucket).val.u2.next = slot.replace(table.nNumUsed);
            table.nNumUsed += 1;
            table.nNumOfElements += 1;
        }
    }

    /// Sets what `$array[] =` will use, unless that would be before one of the keys.
    pub fn set_next_key(&mut self, key: i64) {
        // SAFETY: the table is ours alone.
        let table = unsafe { &mut *self.raw() };
        table.nNextFreeElement = if table.nNumUsed == 0 { key } else { key.max(table.nNextFreeElement) };
    }

    /// It stays at this address when it is filled.
    #[inline(always)]
    pub fn as_array(&self) -> &Array {
        // SAFETY: the value is always an array.
        unsafe { &*self.raw().cast() }
    }

    /// The array, with what `next` gives as each value in turn.
    #[inline(always)]
    pub fn fill<E>(self, mut next: impl FnMut() -> Result<Zval, E>) -> Result<Zval, E> {
        // SAFETY: the table is ours alone, and each of its elements is null. A bucket starts with its value.
        unsafe {
            let is_list = (*self.raw()).u.flags & ffi::HASH_FLAG_PACKED != 0;
            let width = if is_list { size_of::<zval>() } else { size_of::<Bucket>() };
            let mut place = (*self.raw()).__bindgen_anon_1.arData.cast::<zval>();
            for _ in 0..(*self.raw()).nNumUsed {
                next()?.move_to(place);
                place = place.byte_add(width);
            }
        }
        Ok(self.0)
    }

    #[inline(always)]
    fn raw(&self) -> *mut HashTable {
        self.0.payload() as *mut _
    }

    /// # Safety
    /// `elements` is from `allocate`, and is as the other arguments say.
    #[inline(always)]
    unsafe fn over(elements: *mut Bucket, flags: u32, slots: usize, size: usize, len: usize, next_key: i64) -> Self {
        // SAFETY: every field of the new head is written. It has one reference, which is ours.
        unsafe {
            let table = ffi::_emalloc(size_of::<HashTable>()).cast::<HashTable>();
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
            Self(Zval::from_parts(table as u64, ffi::IS_ARRAY_EX))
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
    unsafe { ffi::_emalloc(slots * SLOT_BYTES + element_bytes).byte_add(slots * SLOT_BYTES).cast() }
}
