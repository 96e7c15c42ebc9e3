//! Wall-clock time, deadlines, and a steady clock.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// More than the coarse clock ever lags behind the precise one.
const COARSE_MARGIN_MS: u64 = 1000;
/// Several ticks of the kernel, each of which advances the coarse clock.
const STEADY_COARSE_MARGIN_US: u64 = 30_000;

/// What makes this process's steady clock that of the others on its table, whatever their time namespaces.
static STEADY_SHIFT_US: AtomicU64 = AtomicU64::new(0);

/// Milliseconds since the Unix epoch.
#[must_use]
pub fn now_ms() -> u64 {
    read(libc::CLOCK_REALTIME)
}

/// Microseconds by a clock that nobody sets, and that the table's processes share.
/// One that cannot tell how its clock relates to theirs is years away from them, so a time ahead is not to be trusted.
#[must_use]
pub fn steady_us() -> u64 {
    read_us(libc::CLOCK_MONOTONIC).wrapping_add(STEADY_SHIFT_US.load(Relaxed))
}

pub(crate) fn shift_steady(us: u64) {
    STEADY_SHIFT_US.store(us, Relaxed);
}

/// The wall clock's microsecond at which `clock` was zero.
pub(crate) fn start_of(clock: libc::clockid_t) -> u64 {
    // Being interrupted between the two readings only ever makes it later.
    let measure = || {
        let elapsed = read_us(clock);
        read_us(libc::CLOCK_REALTIME).wrapping_sub(elapsed).cast_signed()
    };
    measure().min(measure()).min(measure()).cast_unsigned()
}

/// As `steady_us() < moment`, and cheaper while the moment is not near.
#[inline]
#[must_use]
pub fn is_steady_before(moment: u64) -> bool {
    let coarse = read_us(libc::CLOCK_MONOTONIC_COARSE).wrapping_add(STEADY_SHIFT_US.load(Relaxed));
    coarse + STEADY_COARSE_MARGIN_US < moment || steady_us() < moment
}

#[inline]
fn read_us(clock: libc::clockid_t) -> u64 {
    let time = timespec(clock);
    time.tv_sec.cast_unsigned() * 1_000_000 + time.tv_nsec.cast_unsigned() / 1000
}

pub(crate) fn timespec(clock: libc::clockid_t) -> libc::timespec {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place for the result.
    unsafe { libc::clock_gettime(clock, &raw mut time) };
    time
}

fn read(clock: libc::clockid_t) -> u64 {
    let time = timespec(clock);
    time.tv_sec.max(0).cast_unsigned() * 1000 + time.tv_nsec.cast_unsigned() / 1_000_000
}

/// The first millisecond at which an entry no longer exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Deadline(pub(crate) u64);

impl Deadline {
    /// An entry has 56 bits for its deadline.
    pub const NEVER: Self = Self((1 << 56) - 1);
    /// Never passes either, but counts as a deadline: an entry of `Space::TOGETHER` that has it can be evicted singly.
    pub const DISTANT: Self = Self(Self::NEVER.0 - 1);

    /// Times more than two million years ahead are clamped.
    #[must_use]
    pub fn at_ms(unix_ms: u64) -> Self {
        Self(unix_ms.min(Self::DISTANT.0))
    }

    #[must_use]
    pub fn at_second(unix_seconds: i64) -> Self {
        Self::at_ms(unix_seconds.max(0).cast_unsigned().saturating_mul(1000))
    }

    /// Zero, negative and NaN durations have passed already.
    #[must_use]
    pub fn after_seconds(seconds: f64) -> Self {
        #[expect(clippy::cast_sign_loss, reason = "the cast saturates, as wanted")]
        Self::at_ms(now_ms().saturating_add((seconds * 1000.0).ceil() as u64))
    }

    #[must_use]
    pub fn unix_ms(self) -> Option<u64> {
        (self != Self::NEVER).then_some(self.0)
    }

    #[must_use]
    pub fn unix_seconds(self) -> Option<i64> {
        self.unix_ms().map(|ms| (ms / 1000).cast_signed())
    }

    #[inline]
    #[must_use]
    pub fn has_passed(self) -> bool {
        self < Self::DISTANT && self.has_passed_by_the_clock()
    }

    /// The coarse clock is several times cheaper, and settles all but the last second.
    fn has_passed_by_the_clock(self) -> bool {
        self.0 <= read(libc::CLOCK_REALTIME_COARSE) + COARSE_MARGIN_MS && self.0 <= now_ms()
    }
}
