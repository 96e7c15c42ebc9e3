//! Copying an image into ordinary, reference-counted PHP memory.

use std::mem::{ManuallyDrop, offset_of};

use super::image::{self, ARRAY_HEAD_WORDS, DATA_POINTER, Part, ROOT, STRING_HEAD_WORDS, code};
use crate::zend::{Zval, ffi};

const STATIC_KEYS: u32 = 1 << 4;

// What `image` assumes of the engine.
const _: () = {
    assert!(size_of::<ffi::HashTable>() == ARRAY_HEAD_WORDS * 8 && size_of::<ffi::Bucket>() == 32);
    assert!(
        offset_of!(ffi::HashTable, nTableMask) == 12
            && offset_of!(ffi::HashTable, __bindgen_anon_1) == DATA_POINTER * 8
    );
    assert!(offset_of!(ffi::HashTable, nNumUsed) == 24 && offset_of!(ffi::HashTable, nTableSize) == 32);
    assert!(offset_of!(ffi::HashTable, nNextFreeElement) == 40 && offset_of!(ffi::Bucket, key) == 24);
    assert!(offset_of!(ffi::zend_string, h) == 8 && offset_of!(ffi::zend_string, val) == STRING_HEAD_WORDS * 8);
    assert!(ffi::IS_NULL == code::NULL as u32 && ffi::IS_ARRAY == code::ARRAY as u32 && ffi::GC_IMMUTABLE == 1 << 6);
};

/// What is shared within the image stays shared. `words` is used up: each part's second word comes to point to its copy.
///
/// # Safety
/// `words` is a private copy of a whole image.
pub unsafe fn array(words: &mut [u64], arrays: &mut Vec<*mut ffi::HashTable>) -> Zval {
    let mut next = ROOT;
    while let Some(part) = Part::at(words, next) {
        next = part.end;
        // SAFETY: the part is whole, and an array's data pointer is made right before the engine follows it.
        // The engine copies an immutable array's elements without looking at them.
        unsafe {
            let copy = if let Some((first, _)) = part.elements {
                let start = words.as_mut_ptr();
                start.add(part.start + DATA_POINTER).write(start.add(first) as u64);
                let copy = ffi::zend_array_dup(start.add(part.start).cast());
                arrays.push(copy);
                copy as u64
            } else {
                let bytes =
                    &bytemuck::cast_slice(&words[part.start + STRING_HEAD_WORDS..])[..words[part.start + 2] as usize];
                let copy = ManuallyDrop::new(Zval::from(bytes)).payload();
                (*(copy as *mut ffi::zend_string)).h = words[part.start + 1];
                copy
            };
            // Each owner is counted below.
            (copy as *mut u32).write(0);
            words[part.start + 1] = copy;
        }
    }
    let share = |pointer: u64| {
        let copy = words[image::position(words, pointer) + 1];
        // SAFETY: the pointer leads to a part, whose copy starts with its reference count.
        unsafe { *(copy as *mut u32) += 1 };
        copy
    };
    for &array in &*arrays {
        // SAFETY: the copy is ours, and has `nNumUsed` elements of the width that its flags say.
        unsafe {
            let width = if (*array).u.flags & 1 << 2 == 0 { 4 } else { 2 };
            let data = (*array).__bindgen_anon_1.arData.cast::<u64>();
            for element in
                std::slice::from_raw_parts_mut(data, (*array).nNumUsed as usize * width).chunks_exact_mut(width)
            {
                if let kind @ (code::STRING | code::ARRAY) = element[1] as u8 {
                    element[0] = share(element[0]);
                    element[1] |= u64::from(if kind == code::STRING { ffi::IS_STRING_EX } else { ffi::IS_ARRAY_EX });
                }
                if let [_, _, _, key @ (1..)] = element {
                    *key = share(*key);
                    (*array).u.flags &= !STATIC_KEYS;
                }
            }
        }
    }
    // SAFETY: the root's copy has just been given the reference that the result owns.
    unsafe { Zval::from_parts(share(words[0].wrapping_add(ROOT as u64 * 8)), ffi::IS_ARRAY_EX) }
}
