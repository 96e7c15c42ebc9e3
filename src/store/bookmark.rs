//! What a lookup found, kept so that repeating it needs no hashing and no comparing of keys.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::entry::Form;
use crate::protocol::{Bucket, Seen};
use crate::{Key, Store};

/// Holds until its bucket changes.
#[derive(Clone, Copy)]
pub struct Bookmark<'s> {
    bucket: &'s Bucket,
    seen: Seen,
    /// The entry's word and form. None if the key was absent.
    entry: Option<(&'s AtomicU64, Form)>,
}

/// What a bookmark leads to now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marked {
    Absent,
    /// `word` is as `Found::word`.
    Entry {
        tag: u8,
        word: u64,
    },
    /// The key has to be looked up again.
    Outdated,
}

impl Store {
    /// Changes with each write to the key, but for one that only replaces a word.
    #[inline]
    #[must_use]
    pub fn version(&self, key: &Key) -> u32 {
        self.bucket(key.hash()).begin_read().version()
    }

    /// Only for an empty bucket or the first entry of one. Further down a chain a link changes before the version
    /// does, and a writer that died in between would leave the bookmark showing what other readers no longer see.
    #[must_use]
    pub fn bookmark(&self, key: &Key) -> Option<Bookmark<'_>> {
        let bucket = self.bucket(key.hash());
        let seen = bucket.begin_read();
        if seen.first() == 0 {
            return Some(Bookmark { bucket, seen, entry: None });
        }
        // SAFETY: `entry_with` checks the room for the key.
        let entry = self.entry_with(seen.first(), key.len()).filter(|entry| unsafe { entry.has_key(key) })?;
        // What was read in a race shows as `Outdated` at every use.
        Some(Bookmark { bucket, seen, entry: Some((entry.word(), entry.form())) })
    }
}

impl Bookmark<'_> {
    #[inline(always)]
    #[must_use]
    pub fn follow(&self) -> Marked {
        let marked = match self.entry {
            None => Marked::Absent,
            Some((_, form)) if form.deadline().has_passed() => return Marked::Outdated,
            Some((word, form)) => Marked::Entry { tag: form.tag(), word: word.load(Relaxed) },
        };
        if self.bucket.is_unchanged(self.seen) { marked } else { Marked::Outdated }
    }
}
