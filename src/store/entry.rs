//! The bytes of one entry: a 32-byte head, the key, and the value's body.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::heap::UNIT;
use crate::key::Label;
use crate::{Deadline, Key, Store, crash, protocol};

const HEAD_BYTES: usize = size_of::<Head>();
const STAMP_BYTES: usize = 8;

/// How a value is laid out, which decides how it can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Word,
    Bytes,
    Image,
}

#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    /// Lives in the head, and is overwritten in place.
    Word(u64),
    /// A few bytes, packed after the key.
    Bytes(&'a [u8]),
    /// Two parts, stored as one: aligned, stamped with a version, rebased, and fit to be lent out.
    Image(&'a [u8], &'a [u8]),
}

#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    /// The caller's own type code, below 64.
    pub tag: u8,
    pub body: Body<'a>,
}

impl Body<'_> {
    #[inline]
    fn shape_and_word(self) -> (Shape, u64) {
        match self {
            Self::Word(word) => (Shape::Word, word),
            Self::Bytes(bytes) => (Shape::Bytes, bytes.len() as u64),
            Self::Image(first, second) => (Shape::Image, (first.len() + second.len()) as u64),
        }
    }
}

/// Deadline, tag and shape in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Form(u64);

impl Form {
    #[inline]
    pub fn new(value: &Value, deadline: Deadline) -> Self {
        Self(deadline.0 << 8 | u64::from(value.tag << 2) | value.body.shape_and_word().0 as u64)
    }

    #[inline]
    pub fn deadline(self) -> Deadline {
        Deadline(self.0 >> 8)
    }

    #[inline]
    pub fn tag(self) -> u8 {
        self.0 as u8 >> 2
    }

    #[inline]
    pub fn shape(self) -> Shape {
        match self.0 & 3 {
            0 => Shape::Word,
            1 => Shape::Bytes,
            _ => Shape::Image,
        }
    }
}

#[repr(C)]
struct Head {
    /// The heap's.
    block: AtomicU32,
    next: AtomicU32,
    label: AtomicU64,
    form: AtomicU64,
    /// The value of a `Word`, else the length of the body.
    word: AtomicU64,
}

/// Where the body starts, and how long it is.
#[inline]
fn body_range(key_len: usize, shape: Shape, word: u64) -> (usize, usize) {
    match shape {
        Shape::Word => (HEAD_BYTES + key_len, 0),
        Shape::Bytes => (HEAD_BYTES + key_len, word as usize),
        Shape::Image => (HEAD_BYTES + key_len.next_multiple_of(8) + STAMP_BYTES, word as usize),
    }
}

#[inline]
pub(crate) fn units_for(key: &Key, value: &Value) -> usize {
    let (shape, word) = value.body.shape_and_word();
    let (start, len) = body_range(key.len(), shape, word);
    (start + len).div_ceil(UNIT)
}

/// A position whose head lies inside the segment. What is read there means something only while the entry is linked
/// and its stripe locked, or if its bucket turns out to be unchanged.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'s> {
    pub at: u32,
    head: &'s Head,
    /// The same address, but good for the whole mapping.
    start: *mut u8,
}

impl Store {
    /// The entry at `at`, unless that is 0 or its first `bytes` after the head would leave the segment.
    #[inline]
    pub(crate) fn entry_with(&self, at: u32, bytes: usize) -> Option<Entry<'_>> {
        (at != 0 && at as usize * UNIT + HEAD_BYTES + bytes <= self.size()).then(|| {
            // SAFETY: the head is inside the mapping, aligned, and made of atomics.
            unsafe {
                let start = self.mapping.start().add(at as usize * UNIT);
                Entry { at, head: &*start.cast(), start }
            }
        })
    }

    #[inline]
    pub(crate) fn entry(&self, at: u32) -> Option<Entry<'_>> {
        self.entry_with(at, 0)
    }

    /// The entries linked from `first`. Without a lock it may lead anywhere, and in circles.
    #[inline]
    pub(crate) fn chain(&self, first: u32) -> impl Iterator<Item = Entry<'_>> {
        std::iter::successors(self.entry(first), |entry| self.entry(entry.next()))
    }
}

impl<'s> Entry<'s> {
    #[inline]
    pub fn link(self) -> &'s AtomicU32 {
        &self.head.next
    }

    #[inline]
    pub fn next(self) -> u32 {
        protocol::follow(&self.head.next)
    }

    #[inline]
    pub fn label(self) -> Label {
        Label(self.head.label.load(Relaxed))
    }

    #[inline]
    pub fn form(self) -> Form {
        Form(self.head.form.load(Relaxed))
    }

    #[inline]
    pub fn word(self) -> &'s AtomicU64 {
        &self.head.word
    }

    /// The units that the head's own figures call for.
    pub fn described_units(self) -> usize {
        let (start, len) = body_range(self.label().key_len(), self.form().shape(), self.word().load(Relaxed));
        start.saturating_add(len).div_ceil(UNIT)
    }

    /// # Safety
    /// The segment holds `key.len()` bytes after the head, or the head is that of a whole entry.
    #[inline(always)]
    pub unsafe fn has_key(self, key: &Key) -> bool {
        // SAFETY: the caller's promise, given equal lengths. Bytes read in a race are discarded by the bucket's version.
        self.label() == key.label
            && unsafe {
                let name = self.key_start();
                same_bytes(name, key.name)
                    && (key.namespace.is_empty() || same_bytes(name.add(key.name.len()), key.namespace))
            }
    }

    /// The name, followed by the namespace.
    #[inline]
    pub fn key_start(self) -> *mut u8 {
        self.start.wrapping_add(HEAD_BYTES)
    }

    /// The name and the namespace.
    ///
    /// # Safety
    /// The entry is linked, and its stripe stays locked while the result is used.
    pub unsafe fn key_parts(self) -> (&'s [u8], &'s [u8]) {
        let label = self.label();
        // SAFETY: a linked entry is whole and never changes its key.
        unsafe { std::slice::from_raw_parts(self.key_start(), label.key_len()) }.split_at(label.name_len())
    }

    #[inline]
    pub fn body(self, key_len: usize, shape: Shape, word: u64) -> *mut [u8] {
        let (start, len) = body_range(key_len, shape, word);
        std::ptr::slice_from_raw_parts_mut(self.start.wrapping_add(start), len)
    }

    /// An image's version, never used twice within a stripe.
    ///
    /// # Safety
    /// The segment holds `key_len + 16` bytes after the head.
    #[inline]
    pub unsafe fn stamp(self, key_len: usize) -> &'s AtomicU64 {
        // SAFETY: in bounds by the caller's promise, and aligned by the rounding.
        unsafe { AtomicU64::from_ptr(self.key_start().add(key_len.next_multiple_of(8)).cast()) }
    }

    /// # Safety
    /// The caller holds this unlinked block, and it has `units_for(key, value)`.
    #[inline]
    pub unsafe fn fill(self, store: &Store, key: &Key, value: &Value, form: Form, stamp: u64) {
        let (shape, word) = value.body.shape_and_word();
        self.head.label.store(key.label.0, Relaxed);
        self.head.form.store(form.0, Relaxed);
        self.head.word.store(word, Relaxed);
        crash::point();
        let body = self.body(key.len(), shape, word).cast::<u8>();
        // SAFETY: the block is large enough and ours; the sources are other memory, or entries that are pinned.
        unsafe {
            put(put(self.key_start(), key.name), key.namespace);
            match value.body {
                Body::Word(_) => {}
                Body::Bytes(bytes) => drop(put(body, bytes)),
                Body::Image(first, second) => {
                    put(put(body, first), second);
                    self.stamp(key.len()).store(stamp, Relaxed);
                    (store.rebase)(value.tag, std::slice::from_raw_parts_mut(body.cast(), word as usize / 8));
                }
            }
        }
    }
}

/// Copies `bytes` to `place` and returns the address after them.
#[inline(always)]
unsafe fn put(place: *mut u8, bytes: &[u8]) -> *mut u8 {
    // SAFETY: the caller has room for `bytes` at `place`.
    unsafe {
        if !bytes.is_empty() {
            place.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        }
        place.add(bytes.len())
    }
}

/// Compares through raw pointers, since the stored bytes may be changing.
#[inline(always)]
unsafe fn same_bytes(stored: *const u8, wanted: &[u8]) -> bool {
    let len = wanted.len();
    // SAFETY: the caller has `len` bytes at `stored`, and no read passes them.
    unsafe {
        let same = |at: usize| {
            stored.add(at).cast::<u64>().read_unaligned() == wanted.as_ptr().add(at).cast::<u64>().read_unaligned()
        };
        match len {
            0..8 => wanted.iter().enumerate().all(|(at, &byte)| stored.add(at).read() == byte),
            8..=16 => same(0) && same(len - 8),
            17..=32 => same(0) && same(8) && same(len - 16) && same(len - 8),
            _ => libc::memcmp(stored.cast(), wanted.as_ptr().cast(), len) == 0,
        }
    }
}
