//! Reading without locks, by the protocol of `protocol::bucket`.

use std::mem::MaybeUninit;

use super::Index;
use super::entry::{Entry, Summary};
use super::images::Version;
use super::key::{Key, Label};
use super::value::{Listed, Note, Shape, Snapshot};
use crate::clock::Deadline;
use crate::protocol::{Bucket, Seen};
use crate::space::Space;
use crate::units::{Position, Units};

const ATTEMPTS_WITHOUT_LOCK: u32 = 3;
const IMAGE_START_BYTES: usize = 640;

/// A live entry, as it was at one moment. Its body may be replaced at any time.
#[derive(Clone, Copy)]
pub struct Found<'s> {
    index: &'s Index,
    entry: Entry<'s>,
    hash: u32,
    prefix_len: usize,
    bucket: &'s Bucket,
    seen: Seen,
    summary: Summary,
}

/// A chain changed while it was being read.
pub struct Disturbed;

/// The keys of one chain, copied.
#[derive(Default)]
struct Listing {
    keys: Vec<u8>,
    heads: Vec<(Label, Deadline, Units, Note)>,
}

impl Index {
    #[inline(always)]
    pub fn find(&self, key: &Key) -> Option<Found<'_>> {
        loop {
            if let Ok(found) = self.try_find(key) {
                return found;
            }
        }
    }

    #[inline(always)]
    pub fn try_find(&self, key: &Key) -> Result<Option<Found<'_>>, Disturbed> {
        if key.space == Space::TOGETHER && self.is_emptying() && self.is_void_at(key.hash()) {
            return Ok(None);
        }
        let found = self.search(
            key.hash(),
            key.prefix_len(),
            #[inline(always)]
            |entry| entry.has_key(self.memory, key),
        )?;
        Ok(found.filter(|found| !key.has_passed(found.deadline())))
    }

    #[inline(always)]
    fn search(
        &self,
        hash: u32,
        prefix_len: usize,
        wanted: impl Fn(Entry) -> bool,
    ) -> Result<Option<Found<'_>>, Disturbed> {
        let bucket = self.bucket(hash);
        let seen = bucket.begin_read();
        let check = || if bucket.is_unchanged(seen) { Ok(()) } else { Err(Disturbed) };
        let mut next = Position::from_word(seen.first());
        while let Some(entry) = self.entry(next) {
            if wanted(entry) {
                let summary = entry.summary();
                check()?;
                return Ok(Some(Found { index: self, entry, hash, prefix_len, bucket, seen, summary }));
            }
            next = entry.next();
            check()?;
        }
        Ok(None)
    }

    /// Whether a live entry has these very bytes.
    pub fn has_version(&self, Version { hash, stamp }: Version) -> bool {
        loop {
            let is_it = |entry: Entry| {
                let summary = entry.summary();
                summary.word == stamp && summary.form.shape() != Shape::Word
            };
            if let Ok(found) = self.search(hash, 0, is_it) {
                return found.is_some_and(|found| !found.deadline().has_passed());
            }
        }
    }

    /// A large value can be overwritten faster than it is copied, so in the end this holds its writers off.
    /// A writer that is stopped cannot be held off, but overwrites nothing either.
    pub fn snapshot(&self, key: &Key) -> Option<Snapshot> {
        let stripe = &self.tables.stripes[self.stripe_of(self.bucket_of(key.hash()))];
        let mut attempts = 0;
        loop {
            let _writers_wait = (attempts >= ATTEMPTS_WITHOUT_LOCK).then(|| stripe.mutex.lock_briefly());
            if let Some(snapshot) = self.find(key)?.snapshot() {
                return Some(snapshot);
            }
            attempts += 1;
        }
    }

    /// The entry as a listing would have it.
    pub fn describe<'k>(&self, key: &Key<'k>) -> Option<Listed<'k>> {
        loop {
            let found = self.find(key)?;
            let bytes = found.summary.size.in_bytes().0;
            let note = found.entry.note(self.memory);
            if found.bucket.is_unchanged(found.seen) {
                return Some(Listed {
                    namespace: key.namespace,
                    name: key.name,
                    deadline: found.deadline(),
                    bytes,
                    note,
                });
            }
        }
    }

    /// Visits the live entries of `space` from bucket `start` on, until `visit` has returned false and its bucket is
    /// done. Gives the bucket to go on from, if any is left.
    pub fn scan(&self, space: Space, start: usize, mut visit: impl FnMut(Listed) -> bool) -> Option<usize> {
        let mut listing = Listing::default();
        let stripes = (self.stripe_of(start)..self.stripe_count()).filter(|&stripe| self.stripe_has(stripe, space));
        let buckets = stripes.map(|stripe| self.buckets_of(stripe)).flat_map(|all| all.start.max(start)..all.end);
        for bucket in buckets.filter(|&bucket| self.first_in(bucket).is_some()) {
            if self.is_void(space, self.stripe_of(bucket)) {
                continue;
            }
            while !self.copy_keys(&self.tables.buckets[bucket], space, &mut listing) {}
            let refusals = listing.live().filter(|&entry| !visit(entry)).count();
            if refusals != 0 {
                return Some(bucket + 1);
            }
        }
        None
    }

    /// The size of the bucket's entries that are `wanted`, as far as it can be read before the chain changes.
    pub fn weigh(&self, bucket: usize, wanted: impl Fn(Entry) -> bool) -> Units {
        let stripe = self.stripe_of(bucket);
        let bucket = &self.tables.buckets[bucket];
        let seen = bucket.begin_read();
        let weight = |entry: Entry| {
            let counts = wanted(entry) && !self.is_void(entry.label().space(), stripe);
            if counts { entry.size() } else { Units::ZERO }
        };
        self.chain(Position::from_word(seen.first())).map(weight).take_while(|_| bucket.is_unchanged(seen)).sum()
    }

    /// False if the chain changed meanwhile.
    fn copy_keys(&self, bucket: &Bucket, space: Space, Listing { keys, heads }: &mut Listing) -> bool {
        keys.clear();
        heads.clear();
        let seen = bucket.begin_read();
        for entry in self.chain(Position::from_word(seen.first())) {
            let label = entry.label();
            let deadline = entry.form().deadline();
            let size = entry.size();
            if !bucket.is_unchanged(seen) {
                return false;
            }
            if label.space() == space && entry.has_room_for_key(self.memory, label.key_len()) {
                let start = keys.len();
                keys.resize(start + label.key_len(), 0);
                // SAFETY: the source is inside the segment. Bytes copied in a race are discarded by the check below.
                unsafe { keys[start..].as_mut_ptr().copy_from_nonoverlapping(entry.key_start(), label.key_len()) };
                heads.push((label, deadline, size, entry.note(self.memory)));
            }
        }
        bucket.is_unchanged(seen)
    }
}

impl Listing {
    fn live(&self) -> impl Iterator<Item = Listed<'_>> {
        let mut rest = self.keys.as_slice();
        let all = self.heads.iter().map(move |&(label, deadline, size, note)| {
            let key;
            (key, rest) = rest.split_at(label.key_len());
            let (name, namespace) = key.split_at(label.name_len());
            Listed { namespace, name, deadline, bytes: size.in_bytes().0, note }
        });
        all.filter(|entry| !entry.deadline.has_passed())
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
    pub fn shape(&self) -> Shape {
        self.summary.form.shape()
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

    /// Unless its shape is `Word`.
    #[inline]
    #[must_use]
    pub fn version(&self) -> Version {
        Version { hash: self.hash, stamp: self.word() }
    }

    /// The image of this very version, if it has one.
    #[inline(always)]
    #[must_use]
    pub fn image(&self) -> Option<Self> {
        // An image comes after its entry. If the entry is gone by now, so is the use of its image.
        let next = self.entry.next()?;
        // Its outermost array comes first, and then the keys that its rows share.
        crate::prefetch::start_of(std::ptr::slice_from_raw_parts(
            self.index.memory.address(next).cast_const(),
            IMAGE_START_BYTES,
        ));
        self.index.find(&self.version().image_name().key())
    }

    /// None if the entry is damaged.
    #[inline]
    #[must_use]
    pub fn body_len(&self) -> Option<usize> {
        self.body().map(<*mut [u8]>::len)
    }

    /// Fills `target` from the body, starting `skip` bytes in. False if that is too short, or was replaced meanwhile.
    #[inline]
    #[must_use]
    pub fn copy_body(&self, skip: usize, target: &mut [MaybeUninit<u8>]) -> bool {
        let Some(body) = self.body().filter(|body| body.len().checked_sub(skip) >= Some(target.len())) else {
            return false;
        };
        // SAFETY: the source is inside the segment. Bytes copied in a race are discarded by the check that follows.
        unsafe { target.as_mut_ptr().copy_from_nonoverlapping(body.cast::<MaybeUninit<u8>>().add(skip), target.len()) };
        self.is_linked()
    }

    /// Makes `target` a copy of the body. False if the entry is damaged, or was replaced meanwhile.
    #[inline]
    #[must_use]
    pub fn copy_into(&self, target: &mut Vec<u8>) -> bool {
        target.clear();
        let Some(len) = self.body_len() else { return false };
        target.reserve(len);
        let is_whole = self.copy_body(0, &mut target.spare_capacity_mut()[..len]);
        if is_whole {
            // SAFETY: `copy_body` has written so many bytes.
            unsafe { target.set_len(len) };
        }
        is_whole
    }

    /// None if the body is shorter, or was replaced meanwhile.
    #[inline]
    #[must_use]
    pub fn first_words<const N: usize>(&self) -> Option<[u64; N]> {
        let mut words = [0; N];
        // SAFETY: the target is the words' own bytes, and any bytes make words.
        self.copy_body(0, unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), N * 8) }).then_some(words)
    }

    /// None if the entry was replaced meanwhile.
    #[must_use]
    pub fn snapshot(&self) -> Option<Snapshot> {
        let body_len = self.body_len();
        let form = if body_len.is_some() { self.summary.form } else { self.summary.form.without_body() };
        let len = body_len.unwrap_or(0);
        let mut words = Vec::<u64>::with_capacity(len.div_ceil(8));
        if let Some(last) = words.spare_capacity_mut()[..len.div_ceil(8)].last_mut() {
            last.write(0);
            // SAFETY: the capacity covers `len` bytes. They and the last word's zeros are all of the words.
            unsafe {
                if !self.copy_body(0, std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len)) {
                    return None;
                }
                words.set_len(len.div_ceil(8));
            }
        }
        Some(Snapshot { form, word: self.word(), len, words })
    }

    /// As `Entry::use_hash`.
    #[inline]
    pub(crate) fn use_hash(&self) -> u32 {
        self.entry.use_hash()
    }

    #[inline]
    pub(crate) fn position(&self) -> Position {
        self.entry.position()
    }

    #[inline]
    pub(crate) fn body(&self) -> Option<*mut [u8]> {
        self.entry.body(self.index.memory, self.prefix_len, self.summary)
    }

    /// Whether the entry has been linked ever since it was found.
    #[inline]
    pub(crate) fn is_linked(&self) -> bool {
        self.bucket.is_unchanged(self.seen) || self.index.has_stamped(self.hash, self.position(), self.word())
    }
}

impl Index {
    #[cold]
    fn is_void_at(&self, hash: u32) -> bool {
        self.is_void(Space::TOGETHER, self.stripe_of(self.bucket_of(hash)))
    }

    /// Asking by stamp keeps a busy neighbour in the bucket from starving a long copy.
    #[cold]
    fn has_stamped(&self, hash: u32, position: Position, stamp: u64) -> bool {
        loop {
            if let Ok(found) = self.search(hash, 0, |entry| entry.position() == position) {
                return found.is_some_and(|found| found.shape() != Shape::Word && found.word() == stamp);
            }
        }
    }
}
