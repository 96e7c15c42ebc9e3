//! The bytes of one entry: a 32-byte head, the key, and the value's body.
//!
//! | Offset in an entry | Bytes | |
//! |---|---|---|
//! | 0 | 4 | The block's size, and whether it or the one before is free |
//! | 4 | 4 | The next entry of the chain |
//! | 8 | 8 | Hash, space, and the lengths of namespace and key |
//! | 16 | 8 | Deadline in milliseconds, type tag, shape |
//! | 24 | 8 | A scalar's value. Otherwise the stamp, and the padding's length. |
//! | 32 | | Key, namespace, 16 bytes of timestamps (only in `Space::TOGETHER`), body |

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::key::{Key, Label};
use super::rank::Rank;
use super::value::{Body, Form, Note, Shape, Value};
use crate::segment::Memory;
use crate::space::Space;
use crate::units::{Bytes, Handle, Position, UNIT, Units};
use crate::{crash, heap, protocol};

const HEAD_BYTES: usize = size_of::<Head>();

#[repr(C)]
struct Head {
    /// The heap's.
    block: AtomicU32,
    next: Handle,
    label: AtomicU64,
    form: AtomicU64,
    /// The value of a `Word`. Otherwise a stamp: a number never used twice within the stripe, times `UNIT`, plus the
    /// bytes that are left over at the end of the block.
    word: AtomicU64,
}

#[inline]
fn body_start(prefix_len: usize, shape: Shape) -> usize {
    HEAD_BYTES + if shape == Shape::Image { prefix_len.next_multiple_of(8) } else { prefix_len }
}

#[inline]
pub fn size_for(key: &Key, value: &Value) -> Units {
    let (shape, len) = value.body.shape_and_len();
    Bytes(body_start(key.prefix_len(), shape) + len).in_units()
}

/// What an entry's head says of its value.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub form: Form,
    pub word: u64,
    pub size: Units,
}

/// A position whose head lies inside the segment. What is read there means something only while the entry is linked
/// and its stripe locked, or if its bucket turns out to be unchanged.
#[derive(Clone, Copy)]
pub struct Entry<'s> {
    position: Position,
    head: &'s Head,
    /// The same address, but good for the whole mapping.
    start: *mut u8,
}

impl<'s> Entry<'s> {
    #[inline]
    pub(super) fn at(memory: &'s Memory, position: Position) -> Option<Self> {
        let start = memory.address(position);
        // SAFETY: the head is inside the mapping, aligned, and made of atomics.
        let entry = || Self { position, head: unsafe { &*start.cast() }, start };
        (position.offset().0 + HEAD_BYTES <= memory.len().0).then(entry)
    }

    #[inline]
    pub fn position(self) -> Position {
        self.position
    }

    #[inline]
    pub(super) fn link(self) -> &'s Handle {
        &self.head.next
    }

    #[inline]
    pub(super) fn next(self) -> Option<Position> {
        Position::from_word(protocol::follow(self.head.next.word()))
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
    pub fn rank(self) -> Rank {
        Rank::of(self.label().space(), self.form())
    }

    /// What eviction counts its use by. An image has its entry's hash, but ages by itself.
    #[inline]
    pub fn use_hash(self) -> u32 {
        self.label().hash() ^ u32::from(self.label().space() == Space::IMAGE)
    }

    #[inline]
    pub(super) fn word(self) -> &'s AtomicU64 {
        &self.head.word
    }

    #[inline]
    pub fn size(self) -> Units {
        heap::size_in(self.head.block.load(Relaxed))
    }

    #[inline]
    pub(super) fn summary(self) -> Summary {
        Summary { form: self.form(), word: self.word().load(Relaxed), size: self.size() }
    }

    /// Whether the key and the body lie within the block, and the block within the segment.
    pub(super) fn is_in_bounds(self, memory: Memory) -> bool {
        self.body(memory, self.label().prefix_len(), self.summary()).is_some()
    }

    #[inline(always)]
    pub(super) fn has_key(self, memory: Memory, key: &Key) -> bool {
        self.label() == key.label
            && self.has_room_for_key(memory, key.len())
            // SAFETY: there is room for the key. Bytes read in a race are discarded by the bucket's version.
            && unsafe {
                let name = self.key_start();
                same_bytes(name, key.name)
                    && (key.namespace.is_empty() || same_bytes(name.add(key.name.len()), key.namespace))
            }
    }

    #[inline(always)]
    pub(super) fn has_room_for_key(self, memory: Memory, key_len: usize) -> bool {
        self.position.offset().0 + HEAD_BYTES + key_len <= memory.len().0
    }

    /// The name, followed by the namespace.
    #[inline]
    pub(super) fn key_start(self) -> *mut u8 {
        self.start.wrapping_add(HEAD_BYTES)
    }

    /// None unless the label's space has notes.
    #[inline(always)]
    fn note_words(self, memory: Memory, label: Label) -> Option<&'s [AtomicU64; 2]> {
        let has_note = label.space().has_notes() && self.has_room_for_key(memory, label.prefix_len());
        // SAFETY: the words end the prefix, so they are aligned and inside the segment.
        has_note.then(|| unsafe { &*self.key_start().add(label.prefix_len() - size_of::<Note>()).cast() })
    }

    /// Zeros if it has none.
    pub(super) fn note(self, memory: Memory) -> Note {
        self.note_words(memory, self.label()).map_or([0; 2], |words| words.each_ref().map(|word| word.load(Relaxed)))
    }

    /// Does nothing unless the key's space has notes.
    #[inline(always)]
    pub(super) fn set_note(self, memory: Memory, key: &Key, note: Option<Note>) {
        if let Some(note) = note
            && let Some(words) = self.note_words(memory, key.label)
        {
            for (word, value) in words.iter().zip(note) {
                word.store(value, Relaxed);
            }
        }
    }

    /// None if the head is damaged, and describes a body that its block or the segment does not hold.
    #[inline]
    pub(super) fn body(
        self,
        memory: Memory,
        prefix_len: usize,
        Summary { form, word, size }: Summary,
    ) -> Option<*mut [u8]> {
        let start = body_start(prefix_len, form.shape());
        let block = size.in_bytes();
        let room = block.0.checked_sub(start).filter(|_| memory.holds(self.position.offset(), block))?;
        let len = if form.shape() == Shape::Word { 0 } else { room.checked_sub(word as usize % UNIT)? };
        Some(std::ptr::slice_from_raw_parts_mut(self.start.wrapping_add(start), len))
    }

    /// `rebase` gets the words of an image where they now lie.
    ///
    /// # Safety
    /// The caller holds this unlinked block, and it has exactly `size_for(key, value)`.
    #[inline(always)]
    pub(super) unsafe fn fill(
        self,
        key: &Key,
        value: &Value,
        form: Form,
        serial: u64,
        rebase: impl FnOnce(&mut [u64]),
    ) {
        let (shape, len) = value.body.shape_and_len();
        let start = body_start(key.prefix_len(), shape);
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
                    rebase(std::slice::from_raw_parts_mut(body.cast(), len / 8));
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
            8..=16 => {
                copy(0, 8);
                copy(len - 8, 8);
            }
            17..=32 => {
                copy(0, 16);
                copy(len - 16, 16);
            }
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
