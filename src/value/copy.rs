//! Stored values as PHP values: where they lie, or copied into ordinary, reference-counted memory.

use std::mem::{ManuallyDrop, MaybeUninit};

use zm_store::{Found, Snapshot};

use super::image::{self, ARRAY_HEAD_WORDS, DATA_POINTER, Node, Part, ROOT, STRING_HEAD_WORDS, code};
use super::stored::{self, STRING_HEAD_BYTES, tag};
use crate::zend::{PhpResult, Zval, ffi, guarded};

/// A copy that nobody else has seen. For a value with objects, it is what they are built from.
pub struct Copied {
    value: Zval,
    arrays: Vec<*mut ffi::HashTable>,
    heap_bytes: usize,
}

impl Copied {
    /// Every array in it, once.
    pub fn arrays(&self) -> &[*mut ffi::HashTable] {
        &self.arrays
    }

    /// What its strings and the heads of its arrays take.
    pub fn heap_bytes(&self) -> usize {
        self.heap_bytes
    }

    pub fn into_parts(self) -> (Zval, Vec<*mut ffi::HashTable>) {
        (self.value, self.arrays)
    }
}

/// An image as a value, without a copy. None unless its head is sound: there is no time to check the rest.
///
/// # Safety
/// The image stays as it is for as long as PHP can use the value.
#[inline]
pub unsafe fn in_place(tag: u8, image: *const [u8]) -> Option<Zval> {
    let start = image.cast::<u64>();
    // SAFETY: the image is aligned, has the words that are read, and is flagged immutable.
    unsafe {
        let head = (image.len() >= STRING_HEAD_BYTES).then(|| start.cast::<[u64; STRING_HEAD_WORDS]>().read())?;
        match tag {
            tag::LONG_STRING if is_string_head(head, image.len()) => {
                Some(Zval::from_parts(start as u64, code::STRING.into()))
            }
            tag::ARRAY | tag::GRAPH if head[..=ROOT] == [start as u64, image::immutable(code::ARRAY)] => {
                Some(Zval::from_parts(start.add(ROOT) as u64, code::ARRAY.into()))
            }
            _ => None,
        }
    }
}

/// For a long string. False too if it was replaced meanwhile.
pub fn has_sound_string_head(found: &Found) -> bool {
    let mut head = [MaybeUninit::uninit(); STRING_HEAD_BYTES];
    // SAFETY: `copy_body` has written every byte if it returns true.
    found.copy_body(0, &mut head)
        && is_string_head(bytemuck::cast(head.map(|byte| unsafe { byte.assume_init() })), found.body_len().unwrap_or(0))
}

fn is_string_head(head: [u64; STRING_HEAD_WORDS], image_len: usize) -> bool {
    image_len.checked_sub(STRING_HEAD_BYTES + 1).is_some_and(|len| head == image::string_head(len, head[1]))
}

/// The inner error says how the value is damaged.
pub fn copy(snapshot: Snapshot) -> PhpResult<Result<Copied, &'static str>> {
    if matches!(snapshot.tag(), tag::ARRAY | tag::GRAPH) && snapshot.bytes().len().is_multiple_of(8) {
        return copy_image(snapshot.into_words());
    }
    if let Err(fault) = stored::check(snapshot.value()) {
        return Ok(Err(fault));
    }
    let value = match stored::node(&snapshot) {
        Some(Node::String(bytes)) => guarded(|| bytes.into())?,
        Some(_) => Zval::scalar(snapshot.tag(), snapshot.word()),
        None => guarded(|| snapshot.bytes().into())?,
    };
    Ok(Ok(Copied { value, arrays: Vec::new(), heap_bytes: 0 }))
}

/// As `copy`.
pub fn copy_image(mut words: Vec<u64>) -> PhpResult<Result<Copied, &'static str>> {
    if let Err(fault) = image::check(&words) {
        return Ok(Err(fault));
    }
    let (mut arrays, mut heap_bytes) = (Vec::new(), 0);
    // SAFETY: the words are ours, and have just been checked.
    let value = guarded(|| unsafe { array(&mut words, &mut arrays, &mut heap_bytes) })?;
    Ok(Ok(Copied { value, arrays, heap_bytes }))
}

/// What is shared within the image stays shared. `words` is used up: each part's second word comes to point to its copy.
///
/// # Safety
/// `words` passes `image::check`.
unsafe fn array(words: &mut [u64], arrays: &mut Vec<*mut ffi::HashTable>, heap_bytes: &mut usize) -> Zval {
    let mut next = ROOT;
    while let Some(part) = Part::at(words, next) {
        next = part.end;
        *heap_bytes += 8 * if part.elements.is_some() { ARRAY_HEAD_WORDS } else { part.end - part.start };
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
            let width = if (*array).u.flags & ffi::HASH_FLAG_PACKED == 0 { 4 } else { 2 };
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
                    (*array).u.flags &= !ffi::HASH_FLAG_STATIC_KEYS;
                }
            }
        }
    }
    // SAFETY: the root's copy has just been given the reference that the result owns.
    unsafe { Zval::from_parts(share(words[0].wrapping_add(ROOT as u64 * 8)), ffi::IS_ARRAY_EX) }
}
