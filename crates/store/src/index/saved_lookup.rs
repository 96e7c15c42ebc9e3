//! What a lookup found, kept so that repeating it needs no hashing and no comparing of keys.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Index;
use super::key::Key;
use super::value::Form;
use crate::protocol::{Bucket, Seen};
use crate::units::Position;

/// Holds until its bucket changes. Not for APCu's space, which can be emptied without that.
#[derive(Clone, Copy)]
pub struct SavedLookup<'s> {
    bucket: &'s Bucket,
    seen: Seen,
    /// The entry's word and form. None if the key was absent.
    entry: Option<(&'s AtomicU64, Form)>,
}

/// What a saved lookup gives now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recheck {
    Absent,
    /// `word` is as `Found::word`.
    Entry {
        tag: u8,
        word: u64,
    },
    /// The key has to be looked up again.
    Outdated,
}

impl Index {
    #[inline]
    pub fn version(&self, key: &Key) -> u32 {
        self.bucket(key.hash()).begin_read().version()
    }

    /// Only for an empty bucket or the first entry of one. Further down a chain a link changes before the version
    /// does, and a writer that died in between would leave the lookup showing what other readers no longer see.
    pub fn save_lookup(&self, key: &Key) -> Option<SavedLookup<'_>> {
        let bucket = self.bucket(key.hash());
        let seen = bucket.begin_read();
        let Some(first) = Position::from_word(seen.first()) else {
            return Some(SavedLookup { bucket, seen, entry: None });
        };
        let entry = self.entry(Some(first)).filter(|entry| entry.has_key(self.memory, key))?;
        // What was read in a race shows as `Outdated` at every use.
        Some(SavedLookup { bucket, seen, entry: Some((entry.word(), entry.form())) })
    }
}

impl SavedLookup<'_> {
    #[inline(always)]
    #[must_use]
    pub fn recheck(&self) -> Recheck {
        let result = match self.entry {
            None => Recheck::Absent,
            Some((_, form)) if form.deadline().has_passed() => return Recheck::Outdated,
            Some((word, form)) => Recheck::Entry { tag: form.tag(), word: word.load(Relaxed) },
        };
        if self.bucket.is_unchanged(self.seen) { result } else { Recheck::Outdated }
    }
}
