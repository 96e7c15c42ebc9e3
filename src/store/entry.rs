//! The bytes of one entry: a 32-byte head, the key, and the value's body.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::heap::{self, UNIT};
use crate::key::Label;
use crate::{Deadline, Key, Store, crash, protocol};

const HEAD_BYTES: usize = size_of::<Head>();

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
    /// Two parts, stored as one: aligned, rebased, and fit to be lent out.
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
    fn shape_and_len(self) -> (Shape, usize) {
        match self {
            Self::Word(_) => (Shape::Word, 0),
            Self::Bytes(bytes) => (Shape::Bytes, bytes.len()),
            Self::Image(first, second) => (Shape::Image, first.len() + second.len()),
        }
    }
}

/// Deadline, tag and shape in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Form(u64);

impl Form {
    #[inline]
    pub fn new(value: &Value, deadline: Deadline) -> Self {
        Self(deadline.0 << 8 | u64::from(value.tag << 2) | value.body.shape_and_len().0 as u64)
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
    /// The value of a `Word`. Otherwise a stamp: a number never used twice within the stripe, times `UNIT`, plus the
    /// bytes that are left over at the end of the block.
    word: AtomicU64,
}

#[inline]
fn body_start(key_len: usize, shape: Shape) -> usize {
    HEAD_BYTES + if shape == Shape::Image { key_len.next_multiple_of(8) } else { key_len }
}

#[inline]
pub(crate) fn units_for(key: &Key, value: &Value) -> usize {
    let (shape, len) = value.body.shape_and_len();
    (body_start(key.len(), shape) + len).div_ceil(UNIT)
}

/// What an entry's head says of its value.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub form: Form,
    pub word: u64,
    pub units: u32,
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

    #[inline]
    pub fn units(self) -> u32 {
        heap::units_in(self.head.block.load(Relaxed))
    }

    #[inline]
    pub fn summary(self) -> Summary {
        Summary { form: self.form(), word: self.word().load(Relaxed), units: self.units() }
    }

    /// Whether the key and the body lie within the block.
    pub fn fits_its_block(self) -> bool {
        let (key_len, summary) = (self.label().key_len(), self.summary());
        let body = self.body(key_len, summary);
        body_start(key_len, summary.form.shape()).saturating_add(body.len()) <= summary.units as usize * UNIT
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
    pub fn body(self, key_len: usize, Summary { form, word, units }: Summary) -> *mut [u8] {
        let start = body_start(key_len, form.shape());
        let end = if form.shape() == Shape::Word {
            start
        } else {
            (units as usize * UNIT).wrapping_sub(word as usize % UNIT)
        };
        std::ptr::slice_from_raw_parts_mut(self.start.wrapping_add(start), end.wrapping_sub(start))
    }

    /// # Safety
    /// The caller holds this unlinked block, and it has exactly `units_for(key, value)`.
    #[inline(always)]
    pub unsafe fn fill(self, store: &Store, key: &Key, value: &Value, form: Form, serial: u64) {
        let (shape, len) = value.body.shape_and_len();
        let start = body_start(key.len(), shape);
        let stamp = serial * UNIT as u64 + ((start + len).wrapping_neg() % UNIT) as u64;
        self.head.label.store(key.label.0, Relaxed);
        self.head.form.store(form.0, Relaxed);
        self.head.word.store(if let Body::Word(word) = value.body { word } else { stamp }, Relaxed);
        crash::point();
        // SAFETY: the block is large enough and ours; the sources are other memory, or entries that are pinned.
        unsafe {
            let body = self.start.add(start);
            put(put(self.key_start(), key.name), key.namespace);
            match value.body {
                Body::Word(_) => {}
                Body::Bytes(bytes) => drop(put(body, bytes)),
                Body::Image(first, second) => {
                    put(put(body, first), second);
                    (store.rebase)(value.tag, std::slice::from_raw_parts_mut(body.cast(), len / 8));
                }
            }
        }
    }
}

/// Copies `bytes` to `place` and returns the address after them.
#[inline(always)]
unsafe fn put(place: *mut u8, bytes: &[u8]) -> *mut u8 {
    let len = bytes.len();
    // SAFETY: the caller has room for `bytes` at `place`, and no copy passes their end.
    unsafe {
        let copy = |at: usize, count: usize| place.add(at).copy_from_nonoverlapping(bytes.as_ptr().add(at), count);
        match len {
            0 => {}
            8..=16 => [0, len - 8].into_iter().for_each(|at| copy(at, 8)),
            17..=32 => [0, len - 16].into_iter().for_each(|at| copy(at, 16)),
            _ => copy(0, len),
        }
        place.add(len)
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
