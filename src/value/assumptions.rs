//! `image` writes the engine's layout without the engine. This stops the build for a PHP whose headers say otherwise.

use std::mem::offset_of;

use super::image::{self, ARRAY_HEAD_WORDS, DATA_POINTER, STRING_HEAD_WORDS};
use super::packed::{self, code};
use crate::zend::ffi::{self, Bucket, HashTable, zend_string, zval};

macro_rules! assume {
    ($($ours:expr => $engines:expr,)*) => {$(
        const _: () = assert!(
            $ours as u64 == $engines as u64,
            concat!("zm_cache cannot serve this PHP, in which ", stringify!($engines), " is not ", stringify!($ours)),
        );
    )*};
}

assume! {
    code::NULL => ffi::IS_NULL,
    code::FALSE => ffi::IS_FALSE,
    code::TRUE => ffi::IS_TRUE,
    code::INT => ffi::IS_LONG,
    code::FLOAT => ffi::IS_DOUBLE,
    code::STRING => ffi::IS_STRING,
    code::ARRAY => ffi::IS_ARRAY,
    0 => ffi::IS_UNDEF,

    // A value: its payload, its type, and in a bucket the link to the next.
    16 => size_of::<zval>(),
    8 => offset_of!(zval, u1),
    12 => offset_of!(zval, u2),
    32 => size_of::<Bucket>(),
    0 => offset_of!(Bucket, val),
    16 => offset_of!(Bucket, h),
    24 => offset_of!(Bucket, key),

    // The first word of a string or an array: its count, then its type and flags.
    4 => offset_of!(ffi::zend_refcounted_h, u),
    0 => ffi::GC_FLAGS_SHIFT,
    ffi::GC_IMMUTABLE => ffi::IS_STR_INTERNED,
    ffi::GC_IMMUTABLE => ffi::IS_ARRAY_IMMUTABLE,
    image::immutable(code::STRING) >> 32 => ffi::GC_STRING | ffi::IS_STR_INTERNED,
    image::immutable(code::ARRAY) >> 32 => ffi::GC_ARRAY | ffi::IS_ARRAY_IMMUTABLE | ffi::GC_NOT_COLLECTABLE,

    8 => offset_of!(zend_string, h),
    16 => offset_of!(zend_string, len),
    STRING_HEAD_WORDS * 8 => offset_of!(zend_string, val),

    ARRAY_HEAD_WORDS * 8 => size_of::<HashTable>(),
    8 => offset_of!(HashTable, u),
    12 => offset_of!(HashTable, nTableMask),
    DATA_POINTER * 8 => offset_of!(HashTable, __bindgen_anon_1),
    24 => offset_of!(HashTable, nNumUsed),
    28 => offset_of!(HashTable, nNumOfElements),
    32 => offset_of!(HashTable, nTableSize),
    36 => offset_of!(HashTable, nInternalPointer),
    40 => offset_of!(HashTable, nNextFreeElement),
    48 => offset_of!(HashTable, pDestructor),
    image::PACKED => ffi::HASH_FLAG_PACKED,
    image::STATIC_KEYS => ffi::HASH_FLAG_STATIC_KEYS,
    packed::MIN_TABLE_SIZE => ffi::HT_MIN_SIZE,

    // Hash slots: a vector has two, and an empty one is all ones. `engine.h` checks the rest.
    2_u32.wrapping_neg() => ffi::HT_MIN_MASK,
    u32::MAX => ffi::HT_INVALID_IDX,
}
