//! Keys, and how they are hashed.

use std::hash::Hasher;

use foldhash::SharedSeed;
use foldhash::quality::FoldHasher;

use super::value::Note;
use crate::clock::Deadline;
use crate::limits::MAX_KEY_BYTES;
use crate::space::Space;

/// Hash, key length, namespace length and space in one word, so that one comparison rules out nearly every other entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub(super) u64);

impl Label {
    const LENGTH_MASK: usize = (1 << 14) - 1;

    /// An overlong part gets a length that no stored entry has.
    #[inline]
    fn new(hash: u32, space: Space, namespace_len: usize, name_len: usize) -> Self {
        let lengths = namespace_len.min(Self::LENGTH_MASK) << 14 | name_len.min(Self::LENGTH_MASK);
        Self(u64::from(hash) << 32 | (space.index() as u64) << 28 | lengths as u64)
    }

    #[inline]
    pub fn hash(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub fn space(self) -> Space {
        Space::at((self.0 >> 28) as usize % 16)
    }

    #[inline]
    pub fn name_len(self) -> usize {
        self.0 as usize & Self::LENGTH_MASK
    }

    #[inline]
    pub fn key_len(self) -> usize {
        self.name_len() + ((self.0 >> 14) as usize & Self::LENGTH_MASK)
    }

    #[inline]
    pub(super) fn prefix_len(self) -> usize {
        prefix_len(self.space(), self.key_len())
    }
}

/// What lies between an entry's head and its body: the key, and then its aligned note if it has one.
#[inline(always)]
fn prefix_len(space: Space, key_len: usize) -> usize {
    if space.has_notes() { key_len.next_multiple_of(8) + size_of::<Note>() } else { key_len }
}

/// A key, hashed for one store.
#[derive(Clone, Copy, Debug)]
pub struct Key<'a> {
    pub(super) space: Space,
    pub(super) namespace: &'a [u8],
    pub(super) name: &'a [u8],
    pub(super) label: Label,
    /// Later deadlines have not passed, whatever the clock says.
    pub(super) horizon: Deadline,
    pub(crate) is_guarded: bool,
}

impl<'a> Key<'a> {
    /// A key that lies in the bucket of another, whose hash it takes.
    #[inline(always)]
    pub(super) fn with_hash(space: Space, name: &'a [u8], hash: u32) -> Self {
        let label = Label::new(hash, space, 0, name.len());
        Self { space, namespace: &[], name, label, horizon: Deadline::NEVER, is_guarded: false }
    }

    #[inline]
    #[must_use]
    pub fn hash(&self) -> u32 {
        self.label.hash()
    }

    #[inline]
    #[must_use]
    pub fn space(&self) -> Space {
        self.space
    }

    #[must_use]
    pub fn namespace(&self) -> &[u8] {
        self.namespace
    }

    #[must_use]
    pub fn name(&self) -> &[u8] {
        self.name
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.name.len() + self.namespace.len()
    }

    #[inline(always)]
    pub(super) fn prefix_len(&self) -> usize {
        prefix_len(self.space, self.len())
    }

    /// The key for a caller whose clock has stopped at `unix_ms`. What has expired since may still be removed by others.
    #[must_use]
    pub fn as_of(self, unix_ms: u64) -> Self {
        Self { horizon: Deadline::at_ms(unix_ms), ..self }
    }

    /// The key for writing a cache entry that is probably a lock or a count, and so is not among the first to go.
    #[inline]
    #[must_use]
    pub fn guarded(self, is_guarded: bool) -> Self {
        Self { is_guarded, ..self }
    }

    #[inline(always)]
    pub(crate) fn has_passed(&self, deadline: Deadline) -> bool {
        deadline.has_passed() && deadline <= self.horizon
    }

    #[inline]
    pub(crate) fn is_storable(&self) -> bool {
        self.name.len() <= MAX_KEY_BYTES && self.namespace.len() <= MAX_KEY_BYTES
    }
}

/// Keys come from web requests, so each segment hashes them its own way.
pub struct Secrets {
    first: u64,
    rest: SharedSeed,
}

impl Secrets {
    pub fn new(seed: u64) -> Self {
        Self { first: seed, rest: SharedSeed::from_u64(seed) }
    }

    /// Differs between builds that hash differently, as two versions of the hash crate may.
    pub fn fingerprint() -> u64 {
        let secrets = Self::new(1);
        let text = std::array::from_fn::<u8, 300, _>(|index| index as u8);
        [0, 3, 7, 16, 40, 130, 300].iter().fold(0, |sum, &len| sum ^ hash_with(&secrets, &text[..len]))
    }

    #[inline(always)]
    pub fn key<'a>(&self, space: Space, namespace: &'a [u8], name: &'a [u8]) -> Key<'a> {
        let mut hash = self.hash(name).wrapping_add((space.index() as u32).wrapping_mul(0x9e37_79b9));
        if !namespace.is_empty() {
            hash ^= self.hash_namespace(namespace);
        }
        Key {
            space,
            namespace,
            name,
            label: Label::new(hash, space, namespace.len(), name.len()),
            horizon: Deadline::NEVER,
            is_guarded: false,
        }
    }

    #[inline(always)]
    fn hash(&self, bytes: &[u8]) -> u32 {
        (hash_with(self, bytes) >> 32) as u32
    }

    /// Rotated, so that a name equal to its namespace does not cancel it out.
    #[inline(never)]
    fn hash_namespace(&self, namespace: &[u8]) -> u32 {
        self.hash(namespace).rotate_left(13)
    }
}

#[inline(always)]
fn hash_with(secrets: &Secrets, bytes: &[u8]) -> u64 {
    let mut hasher = FoldHasher::with_seed(secrets.first, &secrets.rest);
    hasher.write(bytes);
    hasher.finish()
}
