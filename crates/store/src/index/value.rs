//! Values, as callers hand them in and get them back.

use crate::clock::Deadline;

/// Adjusts an image, given with its tag, to the address at which the view shows it. Runs under a lock.
pub type Rebase = fn(u8, &mut [u64], u64);

/// Two words of the caller's own beside a value, in the spaces that have them. They can change while the value stays.
pub type Note = [u64; 2];

/// An entry's description in a listing.
#[derive(Clone, Copy, Debug)]
pub struct Listed<'a> {
    pub namespace: &'a [u8],
    pub name: &'a [u8],
    pub deadline: Deadline,
    /// What the entry takes of the heap.
    pub bytes: usize,
    /// Zeros if it has none.
    pub note: Note,
}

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
    /// Right after the key. Readers copy them, or borrow their image.
    Bytes(&'a [u8]),
    /// Two parts, stored as one: aligned, rebased, and fit to be lent out.
    Image(&'a [u8], &'a [u8]),
}

#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    /// The caller's own type code, below 32.
    pub tag: u8,
    pub body: Body<'a>,
}

/// Deadline, tag, guard and shape in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form(pub(super) u64);

/// A private copy of an entry.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub(super) form: Form,
    /// The value of a `Word`, else the entry's stamp.
    pub(super) word: u64,
    pub(super) len: usize,
    /// The body, padded with zeros.
    pub(super) words: Vec<u64>,
}

impl<'a> Body<'a> {
    #[inline]
    pub(super) fn new(shape: Shape, word: u64, bytes: &'a [u8]) -> Self {
        match shape {
            Shape::Word => Self::Word(word),
            Shape::Bytes => Self::Bytes(bytes),
            Shape::Image => Self::Image(bytes, &[]),
        }
    }

    #[inline]
    pub(crate) fn shape_and_len(self) -> (Shape, usize) {
        match self {
            Self::Word(_) => (Shape::Word, 0),
            Self::Bytes(bytes) => (Shape::Bytes, bytes.len()),
            Self::Image(first, second) => (Shape::Image, first.len() + second.len()),
        }
    }
}

impl Form {
    const GUARDED: u64 = 1 << 2;
    const TAG_SHIFT: u32 = 3;

    #[inline]
    pub fn new(value: &Value, deadline: Deadline, is_guarded: bool) -> Self {
        let guard = if is_guarded { Self::GUARDED } else { 0 };
        Self(deadline.0 << 8 | u64::from(value.tag << Self::TAG_SHIFT) | guard | value.body.shape_and_len().0 as u64)
    }

    #[inline]
    pub fn is_guarded(self) -> bool {
        self.0 & Self::GUARDED != 0
    }

    #[inline]
    pub fn deadline(self) -> Deadline {
        Deadline(self.0 >> 8)
    }

    #[inline]
    pub fn tag(self) -> u8 {
        self.0 as u8 >> Self::TAG_SHIFT
    }

    #[inline]
    pub fn shape(self) -> Shape {
        match self.0 & 3 {
            0 => Shape::Word,
            1 => Shape::Bytes,
            _ => Shape::Image,
        }
    }

    /// For an entry whose body cannot be found. Its tag then matches no body, which its reader will notice.
    pub(super) fn without_body(self) -> Self {
        Self(self.0 & !3)
    }
}

impl Snapshot {
    #[must_use]
    pub fn tag(&self) -> u8 {
        self.form.tag()
    }

    #[must_use]
    pub fn deadline(&self) -> Deadline {
        self.form.deadline()
    }

    /// Whether it was written under a key that is `guarded`.
    #[must_use]
    pub fn is_guarded(&self) -> bool {
        self.form.is_guarded()
    }

    /// As `Found::word`.
    #[must_use]
    pub fn word(&self) -> u64 {
        self.word
    }

    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: any words can be read as bytes.
        let padded: &[u8] = unsafe { std::slice::from_raw_parts(self.words.as_ptr().cast(), self.words.len() * 8) };
        &padded[..self.len]
    }

    /// The value, ready to be written again.
    #[must_use]
    pub fn value(&self) -> Value<'_> {
        Value { tag: self.tag(), body: Body::new(self.form.shape(), self.word, self.bytes()) }
    }
}
