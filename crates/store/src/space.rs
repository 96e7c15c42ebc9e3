//! The key spaces. The store knows of each only its kind, and its users name them.

/// Keys of different spaces never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Space(u8);

impl Space {
    /// State whose number of entries can have a `Limit`.
    pub const COUNTED: Self = Self(0);
    /// State leaves only when it is deleted or has expired.
    pub const STATE: [Self; 2] = [Self(1), Self(2)];
    /// State that can still be written when other state has filled the table.
    pub const VITAL: Self = Self(3);
    /// The same, for named locks.
    pub const LOCKS: [Self; 2] = [Self(4), Self(5)];
    /// Cache may be evicted.
    pub const CACHE: [Self; 3] = [Self(6), Self(7), Self(8)];
    /// Cache that can be emptied at one instant. Its entries have notes, and those without a deadline go only together.
    pub const TOGETHER: Self = Self(9);
    /// The images of other spaces' entries. See `index::images`.
    pub const IMAGE: Self = Self(10);

    pub const COUNT: usize = 11;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self::at)
    }

    /// The last one for a number that is too high.
    #[inline(always)]
    pub(crate) fn at(index: usize) -> Self {
        Self(index.min(Self::COUNT - 1) as u8)
    }

    #[inline(always)]
    #[must_use]
    pub fn index(self) -> usize {
        usize::from(self.0).min(Self::COUNT - 1)
    }

    #[inline]
    #[must_use]
    pub fn is_cache(self) -> bool {
        self >= Self::CACHE[0]
    }

    /// Whether each entry has a `Note`.
    #[inline]
    pub(crate) fn has_notes(self) -> bool {
        self == Self::TOGETHER
    }

    #[inline]
    pub(crate) fn is_state(self) -> bool {
        !self.is_cache()
    }

    #[must_use]
    pub fn is_lock(self) -> bool {
        Self::LOCKS.contains(&self)
    }

    pub(crate) fn may_use_reserve(self) -> bool {
        self.is_lock() || self == Self::VITAL
    }
}
