//! A *sealed* array is an ordinary counted copy whose elements, at every level, have been moved to read-only pages.
//! It can be handed out again and again, because `trap` notices a write into it.
//!
//! The engine would pass those pages to `efree`, so it must never own one of the arrays alone. The seal has a reference
//! to each, and takes an array apart by itself once nobody else has it.

use std::mem::ManuallyDrop;

use hashbrown::HashSet;

use super::plots::{self, Fields, Room};
use crate::read::{arena, trap};
use crate::zend::{Array, ArrayKey, Str, Zval, ffi};

/// Dropping it frees the pages, so it has to be `release`d first, or its request be over.
pub struct Seal {
    arrays: Vec<*mut ffi::HashTable>,
    room: Room,
}

/// The block that holds an array's hash slots and elements, in bytes.
struct Block {
    slots: usize,
    used: usize,
    capacity: usize,
}

impl Block {
    fn of(array: &ffi::HashTable) -> Self {
        // SAFETY: both views of the flags are plain integers.
        let flags = unsafe { array.u.flags };
        if flags & ffi::HASH_FLAG_UNINITIALIZED != 0 {
            return Self { slots: 0, used: 0, capacity: 0 };
        }
        let slots = array.nTableMask.wrapping_neg() as usize * size_of::<u32>();
        let width = if flags & ffi::HASH_FLAG_PACKED == 0 { size_of::<ffi::Bucket>() } else { size_of::<ffi::zval>() };
        Self {
            slots,
            used: slots + array.nNumUsed as usize * width,
            capacity: slots + array.nTableSize as usize * width,
        }
    }
}

/// The arrays of a copy that nobody else has seen.
pub struct Parts {
    /// Each once, and before those in it.
    arrays: Vec<*mut ffi::HashTable>,
    /// What stays in PHP's memory: its strings, and the heads of its arrays.
    pub heap_bytes: usize,
    pub page_bytes: usize,
}

impl Parts {
    pub fn of(copy: &Zval) -> Self {
        let mut parts = Self { arrays: Vec::new(), heap_bytes: 0, page_bytes: 0 };
        let mut shared = HashSet::new();
        let mut pending = vec![copy];
        while let Some(value) = pending.pop() {
            let Some(array) = value.as_array() else { continue };
            if value.reference_count().is_none_or(|owners| owners > 1 && !shared.insert(value.payload())) {
                continue;
            }
            parts.arrays.push(array.raw());
            parts.heap_bytes += size_of::<ffi::HashTable>();
            // SAFETY: the copy keeps its arrays alive.
            parts.page_bytes += Block::of(unsafe { &*array.raw() }).capacity;
            for (key, element) in array.slots() {
                let key = if let ArrayKey::String(key) = key { Some(key) } else { None };
                parts.heap_bytes += key.into_iter().chain(element.as_string()).map(Str::share_of_memory).sum::<usize>();
                if element.as_array().is_some() {
                    pending.push(element);
                }
            }
        }
        parts.page_bytes = plots::bytes_for(parts.page_bytes);
        parts
    }
}

impl Seal {
    /// None, with nothing done, if there is no room for it. Unless it `is_sound`, it and its neighbours are unprotected.
    ///
    /// # Safety
    /// The copy is still there, and nobody else has seen it.
    pub unsafe fn new(parts: Parts, fields: &mut Fields, segment_bytes: usize) -> Option<(Self, bool)> {
        if !trap::arm() {
            return None;
        }
        let (room, addresses) = fields.take(parts.page_bytes, segment_bytes)?;
        let mut next = std::ptr::with_exposed_provenance_mut::<u8>(addresses.start);
        for &array in &parts.arrays {
            // SAFETY: the caller's promise. The pages have room for every block, and each was allocated by the engine,
            // starting with its hash slots.
            unsafe {
                let array = &mut *array;
                let block = Block::of(array);
                array.gc.refcount += 1;
                array.gc.u.type_info |= ffi::GC_NOT_COLLECTABLE;
                if block.capacity != 0 {
                    let old = array.__bindgen_anon_1.arData.byte_sub(block.slots);
                    next.copy_from_nonoverlapping(old.cast(), block.used);
                    array.__bindgen_anon_1.arData = next.add(block.slots).cast();
                    ffi::_efree(old.cast());
                    next = next.add(block.capacity);
                }
            }
        }
        // SAFETY: the addresses are the room's.
        let is_sound = unsafe { arena::protect(&addresses) };
        Some((Self { arrays: parts.arrays, room }, is_sound))
    }

    pub fn array_count(&self) -> usize {
        self.arrays.len()
    }

    /// Whether the program still has the outermost array that is left, so that `release` would free little or nothing.
    pub fn is_held(&self) -> bool {
        // SAFETY: the seal's reference keeps the array alive.
        self.arrays.first().is_some_and(|&array| unsafe { (*array).gc.refcount } != 1)
    }

    /// Gives back the room that `release` has emptied, and tells the bytes that are left.
    pub fn shrink(&mut self) -> usize {
        let addresses = |&array: &*mut ffi::HashTable| {
            // SAFETY: the seal's reference keeps the array alive, and both views of its data are pointers.
            let (block, data) = unsafe { (Block::of(&*array), (*array).__bindgen_anon_1.arData.addr()) };
            data - block.slots..data - block.slots + block.capacity
        };
        self.room.keep_only(self.arrays.iter().map(addresses).filter(|block| !block.is_empty()))
    }

    /// Frees the arrays that nobody else has. True if none is left.
    pub fn release(&mut self) -> bool {
        // An array usually comes before those in it, so one pass frees nearly all.
        loop {
            let before = self.arrays.len();
            // SAFETY: the seal's reference keeps each array alive, and is given up with its place in the list.
            self.arrays.retain(|&array| unsafe { (*array).gc.refcount != 1 || !take_apart(array) });
            if self.arrays.len() == before || self.arrays.is_empty() {
                return self.arrays.is_empty();
            }
        }
    }
}

/// Releases the elements as they are now, whatever was written to them, and then the head. Always true.
///
/// # Safety
/// The caller gives up the only reference to the sealed `array`.
unsafe fn take_apart(array: *mut ffi::HashTable) -> bool {
    // SAFETY: the head is moved out and replaced by an empty array's, which owns no block. Each key and element is
    // released once, and stays readable in the seal's pages meanwhile.
    unsafe {
        let head = array.read();
        array.write(ffi::HashTable { gc: head.gc, ..(&raw const ffi::zend_empty_array).read() });
        drop(Zval::from_parts(array as u64, ffi::IS_ARRAY_EX));
        for (key, element) in (*(&raw const head).cast::<Array>()).slots() {
            if let ArrayKey::String(key) = key {
                drop(Zval::from_string(key.raw()));
            }
            drop(ManuallyDrop::into_inner(std::ptr::from_ref(element).cast::<ManuallyDrop<Zval>>().read()));
        }
    }
    true
}
