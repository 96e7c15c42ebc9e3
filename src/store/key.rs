//! Keys and the spaces they live in.

use std::hash::Hasher;

use foldhash::SharedSeed;
use foldhash::quality::FoldHasher;

use crate::Store;

/// The longest key, and the longest namespace, that an entry can record.
pub const MAX_KEY_BYTES: usize = (1 << 14) - 2;

/// Keys of different spaces never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Space {
    Light,
    Worker,
    Pool,
    Offload,
    /// The `Light` keys that are to be saved.
    Mark,
    /// The extension's own records.
    Meta,
    SpinLock,
    OffloadLock,
}

impl Space {
    pub const COUNT: usize = 8;
    pub const ALL: [Self; Self::COUNT] = [
        Self::Light,
        Self::Worker,
        Self::Pool,
        Self::Offload,
        Self::Mark,
        Self::Meta,
        Self::SpinLock,
        Self::OffloadLock,
    ];

    /// Whether entries may be evicted. The others are state, and leave only when deleted or expired.
    #[inline]
    #[must_use]
    pub fn is_cache(self) -> bool {
        matches!(self, Self::Pool | Self::Offload)
    }

    pub(crate) fn is_state(self) -> bool {
        !self.is_cache()
    }

    #[must_use]
    pub fn is_lock(self) -> bool {
        matches!(self, Self::SpinLock | Self::OffloadLock)
    }

    /// Locking and saving must go on working in a table that is full of state.
    pub(crate) fn may_use_reserve(self) -> bool {
        self.is_lock() || self == Self::Meta
    }
}

/// Hash, key length, namespace length and space in one word, so that one comparison rules out nearly every other entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(pub u64);

impl Label {
    const LENGTH_MASK: usize = (1 << 14) - 1;

    /// An overlong part gets a length that no stored entry has.
    #[inline]
    fn new(hash: u32, space: Space, namespace_len: usize, name_len: usize) -> Self {
        let lengths = namespace_len.min(Self::LENGTH_MASK) << 14 | name_len.min(Self::LENGTH_MASK);
        Self(u64::from(hash) << 32 | (space as u64) << 28 | lengths as u64)
    }

    #[inline]
    pub fn hash(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub fn space(self) -> Space {
        Space::ALL[(self.0 >> 28) as usize % Space::COUNT]
    }

    #[inline]
    pub fn name_len(self) -> usize {
        self.0 as usize & Self::LENGTH_MASK
    }

    #[inline]
    pub fn key_len(self) -> usize {
        self.name_len() + ((self.0 >> 14) as usize & Self::LENGTH_MASK)
    }
}

/// A key, hashed for one store.
#[derive(Clone, Copy, Debug)]
pub struct Key<'a> {
    pub(crate) space: Space,
    pub(crate) namespace: &'a [u8],
    pub(crate) name: &'a [u8],
    pub(crate) label: Label,
}

impl Key<'_> {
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

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.name.len() + self.namespace.len()
    }

    #[inline]
    pub(crate) fn is_storable(&self) -> bool {
        self.name.len() <= MAX_KEY_BYTES && self.namespace.len() <= MAX_KEY_BYTES
    }
}

impl Store {
    #[inline(always)]
    #[must_use]
    pub fn key<'a>(&self, space: Space, name: &'a [u8]) -> Key<'a> {
        self.key_in(space, &[], name)
    }

    #[inline(always)]
    #[must_use]
    pub fn key_in<'a>(&self, space: Space, namespace: &'a [u8], name: &'a [u8]) -> Key<'a> {
        let mut hash = self.hash(name).wrapping_add((space as u32).wrapping_mul(0x9e37_79b9));
        if !namespace.is_empty() {
            hash ^= self.hash_namespace(namespace);
        }
        Key { space, namespace, name, label: Label::new(hash, space, namespace.len(), name.len()) }
    }

    #[inline(always)]
    fn hash(&self, bytes: &[u8]) -> u32 {
        (hash_with(&self.secrets, bytes) >> 32) as u32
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

/// Keys come from web requests, so each segment hashes them its own way.
pub(crate) struct Secrets {
    first: u64,
    rest: SharedSeed,
}

impl Secrets {
    pub fn new(seed: u64) -> Self {
        Self { first: seed, rest: SharedSeed::from_u64(seed) }
    }

    /// Differs between builds that hash differently, as two versions of the hash crate may.
    pub fn fingerprint() -> u64 {
        let (secrets, text) = (Self::new(1), std::array::from_fn::<u8, 300, _>(|index| index as u8));
        [0, 3, 7, 16, 40, 130, 300].iter().fold(0, |sum, &len| sum ^ hash_with(&secrets, &text[..len]))
    }
}
