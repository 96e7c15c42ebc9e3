//! The key spaces.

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
    /// The entries of `apcu_*`.
    Apcu,
    /// Copies of the entries that pools keep in Redis.
    Origin,
    /// The images of other spaces' entries. See `index::images`.
    Image,
}

impl Space {
    pub const COUNT: usize = 11;
    pub const ALL: [Self; Self::COUNT] = [
        Self::Light,
        Self::Worker,
        Self::Pool,
        Self::Offload,
        Self::Mark,
        Self::Meta,
        Self::SpinLock,
        Self::OffloadLock,
        Self::Apcu,
        Self::Origin,
        Self::Image,
    ];

    /// Whether entries may be evicted. The others are state, and leave only when deleted or expired.
    #[inline]
    #[must_use]
    pub fn is_cache(self) -> bool {
        matches!(self, Self::Pool | Self::Offload | Self::Apcu | Self::Origin | Self::Image)
    }

    /// Whether each entry has a `Note`.
    #[inline]
    pub(crate) fn has_notes(self) -> bool {
        self == Self::Apcu
    }

    #[inline]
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
