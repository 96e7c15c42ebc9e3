//! Positions and sizes, each of a type of its own.

use std::fmt;
use std::num::NonZeroU32;
use std::ops::{Add, AddAssign, Div, Mul, Sub};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Blocks are measured and aligned in units of this many bytes.
pub const UNIT: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Units(u32);

/// Where a block starts, in units from the start of the segment. Stored as zero, it is no block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(NonZeroU32);

/// A word in the segment that names a block, or none.
#[derive(Default)]
#[repr(transparent)]
pub struct Handle(AtomicU32);

/// A size in the segment.
#[repr(transparent)]
pub struct SharedUnits(AtomicU32);

impl Bytes {
    /// Rounds up. What no segment could hold saturates.
    #[inline]
    pub const fn in_units(self) -> Units {
        let units = self.0.div_ceil(UNIT);
        Units(if units > u32::MAX as usize { u32::MAX } else { units as u32 })
    }
}

impl Units {
    pub const ZERO: Self = Self(0);

    #[inline]
    pub const fn new(count: u32) -> Self {
        Self(count)
    }

    #[inline]
    pub const fn count(self) -> u32 {
        self.0
    }

    #[inline]
    pub const fn in_bytes(self) -> Bytes {
        Bytes(self.0 as usize * UNIT)
    }

    #[inline]
    pub fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Add for Units {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Units {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Units {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul<u32> for Units {
    type Output = Self;

    #[inline]
    fn mul(self, factor: u32) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl Div<u32> for Units {
    type Output = Self;

    #[inline]
    fn div(self, divisor: u32) -> Self {
        Self(self.0 / divisor)
    }
}

impl std::iter::Sum for Units {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::ZERO, Add::add)
    }
}

impl Position {
    #[inline]
    pub fn from_word(word: u32) -> Option<Self> {
        NonZeroU32::new(word).map(Self)
    }

    #[inline]
    pub fn word(self) -> u32 {
        self.0.get()
    }

    #[inline]
    pub fn word_of(position: Option<Self>) -> u32 {
        position.map_or(0, Self::word)
    }

    /// # Panics
    /// At the very start of the segment, where no block lies.
    pub fn at(offset: Bytes) -> Self {
        Self::from_word(offset.in_units().0).expect("no block starts the segment")
    }

    #[inline]
    pub fn offset(self) -> Bytes {
        Units(self.word()).in_bytes()
    }
}

impl Add<Units> for Position {
    type Output = Self;

    #[inline]
    fn add(self, units: Units) -> Self {
        Self(self.0.saturating_add(units.0))
    }
}

impl Sub<Units> for Position {
    type Output = Self;

    #[inline]
    fn sub(self, units: Units) -> Self {
        Self::from_word(self.word() - units.0).expect("no block starts the segment")
    }
}

impl Sub for Position {
    type Output = Units;

    #[inline]
    fn sub(self, earlier: Self) -> Units {
        Units(self.word() - earlier.word())
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Handle {
    #[inline]
    pub fn over(word: &AtomicU32) -> &Self {
        // SAFETY: the type is transparent, and any word is a valid one.
        unsafe { &*std::ptr::from_ref(word).cast() }
    }

    #[inline]
    pub fn get(&self) -> Option<Position> {
        Position::from_word(self.0.load(Relaxed))
    }

    #[inline]
    pub fn set(&self, block: Option<Position>) {
        self.0.store(Position::word_of(block), Relaxed);
    }

    /// For the journal and the read protocol, which deal in plain words.
    #[inline]
    pub fn word(&self) -> &AtomicU32 {
        &self.0
    }
}

impl SharedUnits {
    #[inline]
    pub fn get(&self) -> Units {
        Units(self.0.load(Relaxed))
    }

    #[inline]
    pub fn set(&self, units: Units) {
        self.0.store(units.0, Relaxed);
    }

    /// For the journal, which deals in plain words.
    #[inline]
    pub fn word(&self) -> &AtomicU32 {
        &self.0
    }
}
