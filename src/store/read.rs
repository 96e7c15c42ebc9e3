//! Reading without locks.

use std::mem::MaybeUninit;
use std::sync::atomic::Ordering::Relaxed;

use crate::entry::{Entry, Form};
use crate::protocol::{Bucket, Seen};
use crate::{Body, Deadline, Key, Shape, Space, Store, Value};

/// A live entry, as it was at one moment. Its body may be replaced at any time.
#[derive(Clone, Copy)]
pub struct Found<'s> {
    pub(crate) entry: Entry<'s>,
    bucket: &'s Bucket,
    seen: Seen,
    form: Form,
    word: u64,
    stamp: u64,
}

/// A private copy of an entry.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub tag: u8,
    pub shape: Shape,
    pub deadline: Deadline,
    /// The value of a `Word`, else the length of the body.
    pub word: u64,
    pub(crate) stamp: u64,
    /// The body, padded with zeros.
    pub words: Vec<u64>,
}

/// An entry's description in a listing.
#[derive(Clone, Copy, Debug)]
pub struct Listed<'a> {
    pub namespace: &'a [u8],
    pub name: &'a [u8],
    pub deadline: Deadline,
    /// What the entry takes of the heap.
    pub bytes: usize,
}

impl Store {
    #[inline(always)]
    #[must_use]
    pub fn find(&self, key: &Key) -> Option<Found<'_>> {
        let bucket = self.bucket(key.hash());
        loop {
            let seen = bucket.begin_read();
            let mut at = seen.first();
            while let Some(entry) = self.entry(at) {
                // SAFETY: `entry_with` checks the room for key and stamp. The heap's end marker gives it to every real entry.
                if self.entry_with(at, key.len() + 16).is_some() && unsafe { entry.has_key(key) } {
                    let (form, word) = (entry.form(), entry.word().load(Relaxed));
                    // SAFETY: as above.
                    let stamp = (form.shape() == Shape::Image).then(|| unsafe { entry.stamp(key.len()) }.load(Relaxed));
                    if !bucket.is_unchanged(seen) {
                        break;
                    }
                    let found = Found { entry, bucket, seen, form, word, stamp: stamp.unwrap_or(0) };
                    return (!form.deadline().has_passed()).then_some(found);
                }
                at = entry.next();
                if !bucket.is_unchanged(seen) {
                    break;
                }
            }
            if bucket.is_unchanged(seen) {
                return None;
            }
        }
    }

    #[must_use]
    pub fn snapshot(&self, key: &Key) -> Option<Snapshot> {
        loop {
            if let Some(snapshot) = self.find(key)?.snapshot(self, key) {
                return Some(snapshot);
            }
        }
    }

    /// Visits each entry of `space` that lives throughout the call, once, in no order.
    pub fn list(&self, space: Space, mut visit: impl FnMut(Listed)) {
        let (mut keys, mut entries) = (Vec::new(), Vec::new());
        for stripe in self.stripes_with(space) {
            for bucket in &self.buckets[self.buckets_of(stripe)] {
                while !self.copy_keys(bucket, space, &mut keys, &mut entries) {}
                let mut rest = keys.as_slice();
                for &(name_len, key_len, deadline, bytes) in &entries {
                    let key;
                    (key, rest) = rest.split_at(key_len);
                    let (name, namespace) = key.split_at(name_len);
                    if !deadline.has_passed() {
                        visit(Listed { namespace, name, deadline, bytes });
                    }
                }
            }
        }
    }

    /// False if the chain changed meanwhile.
    fn copy_keys(
        &self,
        bucket: &Bucket,
        space: Space,
        keys: &mut Vec<u8>,
        entries: &mut Vec<(usize, usize, Deadline, usize)>,
    ) -> bool {
        keys.clear();
        entries.clear();
        let seen = bucket.begin_read();
        for entry in self.chain(seen.first()) {
            let (label, deadline, units) = (entry.label(), entry.form().deadline(), self.units_at(entry.at));
            if !bucket.is_unchanged(seen) {
                return false;
            }
            if label.space() == space {
                let start = keys.len();
                keys.resize(start + label.key_len(), 0);
                // SAFETY: the label was a whole entry's, so its key lay inside the segment.
                unsafe { keys[start..].as_mut_ptr().copy_from_nonoverlapping(entry.key_start(), label.key_len()) };
                entries.push((label.name_len(), label.key_len(), deadline, units as usize * crate::heap::UNIT));
            }
        }
        bucket.is_unchanged(seen)
    }
}

impl Found<'_> {
    #[inline]
    #[must_use]
    pub fn tag(&self) -> u8 {
        self.form.tag()
    }

    #[inline]
    #[must_use]
    pub fn deadline(&self) -> Deadline {
        self.form.deadline()
    }

    /// The value of a `Word`, else the length of the body.
    #[inline]
    #[must_use]
    pub fn word(&self) -> u64 {
        self.word
    }

    /// An image's version: with the key's hash, it names these very bytes for good.
    #[inline]
    #[must_use]
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// Fills `target` from the body, starting `skip` bytes in. False if the entry was replaced meanwhile.
    ///
    /// # Panics
    /// If the body is too short, or `key` is not the one that was found.
    #[inline]
    #[must_use]
    pub fn copy_body(&self, store: &Store, key: &Key, skip: usize, target: &mut [MaybeUninit<u8>]) -> bool {
        let body = self.body(key);
        assert!(
            skip + target.len() <= body.len()
                && body.addr() + body.len() <= store.mapping.start().addr() + store.size()
        );
        // SAFETY: the source is inside the segment. Bytes copied in a race are discarded by the check that follows.
        unsafe { target.as_mut_ptr().copy_from_nonoverlapping(body.cast::<MaybeUninit<u8>>().add(skip), target.len()) };
        self.is_linked(store, key)
    }

    /// None if the entry was replaced meanwhile.
    #[must_use]
    pub fn snapshot(&self, store: &Store, key: &Key) -> Option<Snapshot> {
        let len = self.body(key).len();
        let mut words = vec![0_u64; len.div_ceil(8)];
        // SAFETY: the words cover `len` bytes, and only initialized bytes are written to them.
        let target = unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len) };
        (len == 0 || self.copy_body(store, key, 0, target)).then(|| Snapshot {
            tag: self.tag(),
            shape: self.form.shape(),
            deadline: self.deadline(),
            word: self.word,
            stamp: self.stamp,
            words,
        })
    }

    #[inline]
    pub(crate) fn body(&self, key: &Key) -> *mut [u8] {
        self.entry.body(key.len(), self.form.shape(), self.word)
    }

    pub(crate) fn is_image(&self) -> bool {
        self.form.shape() == Shape::Image
    }

    /// Whether the entry has been linked ever since it was found.
    #[inline]
    pub(crate) fn is_linked(&self, store: &Store, key: &Key) -> bool {
        self.bucket.is_unchanged(self.seen) || (self.is_image() && is_stamped(store, key, self.stamp))
    }
}

/// Asking by stamp keeps a busy neighbour in the bucket from starving a long copy.
#[cold]
fn is_stamped(store: &Store, key: &Key, stamp: u64) -> bool {
    store.find(key).is_some_and(|found| found.stamp == stamp)
}

impl Snapshot {
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        let len = if self.shape == Shape::Word { 0 } else { self.word as usize };
        // SAFETY: any words can be read as bytes.
        let padded: &[u8] = unsafe { std::slice::from_raw_parts(self.words.as_ptr().cast(), self.words.len() * 8) };
        &padded[..len]
    }

    /// The value, ready to be written again.
    #[must_use]
    pub fn value(&self) -> Value<'_> {
        Value { tag: self.tag, body: body_of(self.shape, self.word, self.bytes()) }
    }
}

pub(crate) fn body_of(shape: Shape, word: u64, bytes: &[u8]) -> Body<'_> {
    match shape {
        Shape::Word => Body::Word(word),
        Shape::Bytes => Body::Bytes(bytes),
        Shape::Image => Body::Image(bytes, &[]),
    }
}
