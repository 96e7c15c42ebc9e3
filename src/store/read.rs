//! Reading without locks.

use std::mem::MaybeUninit;

use crate::entry::{Entry, Summary};
use crate::protocol::{Bucket, Seen};
use crate::{Body, Deadline, Key, Shape, Space, Store, Value};

const ATTEMPTS_WITHOUT_LOCK: u32 = 3;

/// A live entry, as it was at one moment. Its body may be replaced at any time.
#[derive(Clone, Copy)]
pub struct Found<'s> {
    pub(crate) entry: Entry<'s>,
    bucket: &'s Bucket,
    seen: Seen,
    summary: Summary,
}

/// A chain changed while it was being read.
pub struct Disturbed;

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
    #[inline]
    #[must_use]
    pub fn find(&self, key: &Key) -> Option<Found<'_>> {
        loop {
            if let Ok(found) = self.try_find(key) {
                return found;
            }
        }
    }

    /// One attempt of `find`, for a caller that keeps its retries off its fast path.
    #[inline(always)]
    pub fn try_find(&self, key: &Key) -> Result<Option<Found<'_>>, Disturbed> {
        let bucket = self.bucket(key.hash());
        let seen = bucket.begin_read();
        let check = || if bucket.is_unchanged(seen) { Ok(()) } else { Err(Disturbed) };
        let mut at = seen.first();
        while let Some(entry) = self.entry(at) {
            // SAFETY: `entry_with` checks the room for the key.
            if self.entry_with(at, key.len()).is_some() && unsafe { entry.has_key(key) } {
                let summary = entry.summary();
                check()?;
                return Ok((!summary.form.deadline().has_passed()).then_some(Found { entry, bucket, seen, summary }));
            }
            at = entry.next();
            check()?;
        }
        Ok(None)
    }

    /// A large value can be overwritten faster than it is copied, so in the end this holds its writers off.
    /// A writer that is stopped cannot be held off, but overwrites nothing either.
    #[must_use]
    pub fn snapshot(&self, key: &Key) -> Option<Snapshot> {
        let stripe = &self.stripes[self.bucket_index(key.hash()) >> self.stripe_shift];
        let mut attempts = 0;
        loop {
            let _writers_wait = (attempts >= ATTEMPTS_WITHOUT_LOCK).then(|| stripe.mutex.lock_briefly());
            if let Some(snapshot) = self.find(key)?.snapshot(self, key) {
                return Some(snapshot);
            }
            attempts += 1;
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
            let (label, deadline, units) = (entry.label(), entry.form().deadline(), entry.units());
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
        self.summary.form.tag()
    }

    #[inline]
    #[must_use]
    pub fn deadline(&self) -> Deadline {
        self.summary.form.deadline()
    }

    /// The value of a `Word`. Otherwise its stamp, which with the key's hash names these very bytes for good.
    #[inline]
    #[must_use]
    pub fn word(&self) -> u64 {
        self.summary.word
    }

    #[inline]
    #[must_use]
    pub fn body_len(&self, key: &Key) -> usize {
        self.body(key).len()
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
            shape: self.summary.form.shape(),
            deadline: self.deadline(),
            word: if self.summary.form.shape() == Shape::Word { self.word() } else { len as u64 },
            stamp: self.word(),
            words,
        })
    }

    #[inline]
    pub(crate) fn body(&self, key: &Key) -> *mut [u8] {
        self.entry.body(key.len(), self.summary)
    }

    pub(crate) fn is_image(&self) -> bool {
        self.summary.form.shape() == Shape::Image
    }

    /// Whether the entry has been linked ever since it was found.
    #[inline]
    pub(crate) fn is_linked(&self, store: &Store, key: &Key) -> bool {
        self.bucket.is_unchanged(self.seen) || is_stamped(store, *key, self.word())
    }
}

/// Asking by stamp keeps a busy neighbour in the bucket from starving a long copy.
#[cold]
fn is_stamped(store: &Store, key: Key, stamp: u64) -> bool {
    store.find(&key).is_some_and(|found| found.summary.form.shape() != Shape::Word && found.word() == stamp)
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
