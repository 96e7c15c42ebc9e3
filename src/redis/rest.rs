//! Doing without a Redis that hangs, so that one timeout is not followed by many.

use std::time::{Duration, Instant};

use zm_store::clock;

use super::notes::Note;
use super::reply::unless_thrown;
use crate::zend::{PhpResult, Zval, throw_object};

pub const REST: Duration = Duration::from_secs(1);
/// Clients word their timeouts in many ways, and some as they do other failures.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(40);

pub fn is_timeout(failed_after: Duration) -> bool {
    failed_after >= SHORTEST_TIMEOUT
}

/// Whether a call through this client or Closure has just timed out.
pub fn is_resting(given: &Zval) -> PhpResult<bool> {
    Ok(Note::RestsUntil.of(given)?.as_int().is_some_and(|end| clock::steady_us() < end.cast_unsigned()))
}

/// Makes a call. A timeout begins a rest, and an answer ends it.
pub fn watch<T>(given: &Zval, call: impl FnOnce() -> PhpResult<T>) -> PhpResult<T> {
    let start = Instant::now();
    let outcome = unless_thrown("Exception", call())?;
    if outcome.is_err() && is_timeout(start.elapsed()) {
        Note::RestsUntil.set(given, clock::steady_us() + REST.as_micros() as u64)?;
    } else if outcome.is_ok() && is_resting(given)? {
        Note::RestsUntil.set(given, ())?;
    }
    outcome.map_err(throw_object)
}
