//! Durations and moments, in seconds that may be fractional.

use zm_store::{Deadline, clock};

use crate::errors::invalid_argument;
use crate::zend::{PhpResult, Thrown, View, Zval};

/// Three centuries. Longer durations, `INF` among them, are cut to this so that no sum or server overflows.
const LONGEST: f64 = 1e10;

#[derive(Clone, Copy, Default)]
pub struct Seconds(f64);

impl Seconds {
    pub const ZERO: Self = Self(0.0);

    pub const fn whole(seconds: u32) -> Self {
        Self(seconds as f64)
    }

    /// `what` names the option or argument.
    #[inline]
    pub fn parse(value: &Zval, what: &str) -> PhpResult<Self> {
        match number(value) {
            Some(seconds) if seconds >= 0.0 => Ok(Self(seconds.min(LONGEST))),
            number => Err(refuse(value, number, what)),
        }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.0 == 0.0
    }

    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn rounded_up(self) -> i64 {
        self.0.ceil() as i64
    }

    pub fn milliseconds(self) -> i64 {
        (self.0 * 1000.0).ceil() as i64
    }

    pub fn duration(self) -> std::time::Duration {
        std::time::Duration::from_secs_f64(self.0)
    }

    pub fn deadline(self) -> Deadline {
        Deadline::after_seconds(self.0)
    }

    /// As `time() + $seconds`, or by `microtime()` for a fraction.
    pub fn after_now(self) -> Zval {
        let now = now();
        Self(self.0 + if self.0.fract() == 0.0 { now.floor() } else { now }).into()
    }
}

impl std::ops::Add for Seconds {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// An int if it is whole, which is all that some clients take.
impl From<Seconds> for Zval {
    fn from(Seconds(seconds): Seconds) -> Self {
        if seconds.fract() == 0.0 { (seconds as i64).into() } else { seconds.into() }
    }
}

#[cold]
fn refuse(value: &Zval, number: Option<f64>, what: &str) -> Thrown {
    invalid_argument(match number {
        Some(number) => format!("{what} must be 0 or more seconds, {number} given"),
        None => format!("{what} must be a number of seconds, {} given", value.type_name()),
    })
}

/// Numeric strings count, since settings often come from the environment.
#[inline(always)]
#[expect(clippy::cast_precision_loss, reason = "as PHP converts an int")]
pub fn number(value: &Zval) -> Option<f64> {
    match value.view() {
        View::Int(int) => Some(int as f64),
        View::Float(float) => Some(float),
        View::String(text) => numeric(text.bytes()),
        _ => None,
    }
}

#[cold]
fn numeric(text: &[u8]) -> Option<f64> {
    str::from_utf8(text).ok()?.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Unix seconds.
#[expect(clippy::cast_precision_loss, reason = "milliseconds fit a float's digits")]
pub fn now() -> f64 {
    clock::now_ms() as f64 / 1000.0
}

/// Whether a Unix time has come. Anything but a number has.
#[inline]
#[expect(clippy::cast_sign_loss, reason = "the cast saturates, as wanted")]
pub fn has_come(moment: &Zval) -> bool {
    Deadline::at_ms((number(moment).unwrap_or(0.0) * 1000.0) as u64).has_passed()
}

#[cfg(test)]
mod tests {
    use super::{Seconds, numeric};

    #[test]
    fn a_server_is_never_given_less_than_was_asked() {
        assert_eq!(Seconds(0.0001).milliseconds(), 1);
        assert_eq!(Seconds(1.2).rounded_up(), 2);
        assert_eq!(Seconds::whole(3).rounded_up(), 3);
    }

    #[test]
    fn only_finite_numbers_are_numeric() {
        assert_eq!(numeric(b" 1.5 "), Some(1.5));
        for text in [&b""[..], b"5 s", b"inf", b"nan", b"\xff"] {
            assert_eq!(numeric(text), None);
        }
    }
}
