//! Where everything lies in the segment. Zero is the initial state of all but the mutexes and the heap, so that pages
//! are touched only when used.

use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::OpenError;
use crate::heap::{HeapState, UNIT};
use crate::key::Secrets;
use crate::mapping::Mapping;
use crate::protocol::Bucket;
use crate::room::JanitorState;
use crate::seat::{Desk, HEIRS_SEATS, Lending, Seat};
use crate::stats::Events;
use crate::stripe::StripeState;
use crate::write::Limits;

/// Goes up with any change to what lies in the segment.
pub(crate) const LAYOUT_VERSION: u32 = 1;
pub(crate) const IDENTITY_BYTES: usize = 512;

pub const MIN_SEGMENT_BYTES: usize = 1 << 20;
/// A block's size has 30 bits, in units of 16 bytes.
pub const MAX_SEGMENT_BYTES: usize = 16 << 30;

const BYTES_PER_BUCKET: usize = 128;
const BYTES_PER_SEAT: usize = 64 << 10;
const MIN_BUCKETS_PER_STRIPE: usize = 512;
const MAX_STRIPES: usize = 1024;
/// Buckets that share one record of their earliest deadline.
pub(crate) const GROUP_BUCKETS: usize = 64;

/// Adjusts an image (given with its tag) to the address at which it now lies. Runs under a lock.
pub type Rebase = fn(u8, &mut [u64]);

/// Keeps what is written often away from what is read often.
#[repr(C, align(64))]
pub(crate) struct Line<T>(pub T);

impl<T> std::ops::Deref for Line<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

#[repr(C)]
pub(crate) struct Header {
    /// Text that says who can use the segment, if it is a file: see `attach`.
    identity: [AtomicU8; IDENTITY_BYTES],
    pub seed: AtomicU64,
    pub limits: Limits,
    pub lending: Line<Lending>,
    pub events: Line<Events>,
    pub probation_tail: Line<AtomicU64>,
    pub janitor: Line<JanitorState>,
    pub heap: Line<HeapState>,
    /// Counts for the processes that have no seat.
    pub common_desk: Desk,
}

/// One process's view of the table. The `'static` references point into `mapping` and never leave the crate.
pub struct Store {
    pub(crate) secrets: Secrets,
    pub(crate) header: &'static Header,
    pub(crate) buckets: &'static [Bucket],
    pub(crate) marks: &'static [AtomicU8],
    pub(crate) stripes: &'static [StripeState],
    /// A stripe covers `1 << stripe_shift` neighbouring buckets.
    pub(crate) stripe_shift: u32,
    pub(crate) earliest: &'static [AtomicU64],
    pub(crate) probation: &'static [AtomicU32],
    pub(crate) ghosts: &'static [AtomicU16],
    pub(crate) seats: &'static [Seat],
    pub(crate) desks: &'static [Desk],
    /// The heap's first block and its end marker, in units from the start of the segment.
    pub(crate) heap_start: u32,
    pub(crate) heap_end: u32,
    /// This process's own values, which hold until someone calls `set_limit`.
    pub(crate) default_limits: [u64; 2],
    pub(crate) rebase: Rebase,
    pub(crate) mapping: Mapping,
}

/// Hands out the parts of a mapping one after another.
struct Carver<'a> {
    mapping: &'a Mapping,
    used: usize,
}

impl Carver<'_> {
    /// # Safety
    /// `T` is valid for any bytes, and the result is not used after the mapping is dropped.
    unsafe fn take<T: Sync>(&mut self, count: usize) -> &'static [T] {
        let start = self.used;
        self.used = (start + count * size_of::<T>()).next_multiple_of(64);
        assert!(self.used <= self.mapping.len());
        // SAFETY: the range is inside the mapping, aligned to 64 bytes, and handed out once.
        unsafe { std::slice::from_raw_parts(self.mapping.start().add(start).cast(), count) }
    }
}

impl Store {
    /// Makes an empty table, shared with the processes forked from this one.
    pub fn anonymous(bytes: usize, rebase: Rebase) -> Result<Self, OpenError> {
        let mut store = Self::over(Mapping::anonymous(checked_size(bytes)?)?, rebase);
        store.format()?;
        Ok(store)
    }

    pub(crate) fn over(mapping: Mapping, rebase: Rebase) -> Self {
        let bytes = mapping.len();
        let wanted = bytes / BYTES_PER_BUCKET;
        let per_stripe = wanted.div_ceil(MAX_STRIPES).next_power_of_two().max(MIN_BUCKETS_PER_STRIPE);
        let stripes = wanted / per_stripe;
        let buckets = stripes * per_stripe;
        let seats = (bytes / BYTES_PER_SEAT).clamp(64, 8192) + HEIRS_SEATS;
        let mut carver = Carver { mapping: &mapping, used: 0 };
        // SAFETY: these types hold only atomics and C mutexes, and the store owns the mapping.
        unsafe {
            let header: &Header = &carver.take(1)[0];
            Self {
                secrets: Secrets::new(header.seed.load(Relaxed)),
                header,
                stripes: carver.take(stripes),
                stripe_shift: per_stripe.trailing_zeros(),
                seats: carver.take(seats),
                desks: carver.take(seats),
                earliest: carver.take(buckets / GROUP_BUCKETS),
                probation: carver.take(buckets / 4),
                ghosts: carver.take(buckets / 2),
                marks: carver.take(buckets),
                buckets: carver.take(buckets),
                heap_start: (carver.used / UNIT) as u32,
                heap_end: (bytes / UNIT - 1) as u32,
                default_limits: [0; 2],
                rebase,
                mapping,
            }
        }
    }

    /// Turns zeroed memory that no other process uses yet into an empty table.
    pub(crate) fn format(&mut self) -> Result<(), OpenError> {
        let seed = random()?;
        self.header.seed.store(seed, Relaxed);
        self.secrets = Secrets::new(seed);
        self.stripes.iter().for_each(|stripe| stripe.mutex.init());
        self.seats.iter().for_each(|seat| seat.mutex.init());
        self.header.janitor.mutex.init();
        self.format_heap();
        Ok(())
    }

    /// Bytes of the whole segment.
    #[inline]
    #[must_use]
    pub fn size(&self) -> usize {
        self.mapping.len()
    }

    #[inline]
    pub(crate) fn bucket_index(&self, hash: u32) -> usize {
        (hash as usize * self.buckets.len()) >> 32
    }

    #[inline]
    pub(crate) fn bucket(&self, hash: u32) -> &Bucket {
        // SAFETY: a 32-bit fraction of the length is less than the length.
        unsafe { self.buckets.get_unchecked(self.bucket_index(hash)) }
    }

    pub(crate) fn buckets_of(&self, stripe: usize) -> std::ops::Range<usize> {
        stripe << self.stripe_shift..(stripe + 1) << self.stripe_shift
    }

    pub(crate) fn heap_units(&self) -> u32 {
        self.heap_end - self.heap_start
    }
}

pub(crate) fn checked_size(bytes: usize) -> Result<usize, OpenError> {
    if (MIN_SEGMENT_BYTES..=MAX_SEGMENT_BYTES).contains(&bytes) { Ok(bytes) } else { Err(OpenError::Size(bytes)) }
}

pub(crate) fn random() -> Result<u64, OpenError> {
    let mut number = 0_u64;
    // SAFETY: the buffer is the eight bytes of `number`.
    let filled = unsafe { libc::getrandom((&raw mut number).cast(), 8, 0) };
    if filled == 8 { Ok(number) } else { Err(OpenError::last("get random bytes")) }
}
