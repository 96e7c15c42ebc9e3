//! Waiting for another process without holding up signals, time limits or other coroutines.

use std::time::{Duration, Instant};

use crate::zend::{Class, PhpResult, Zval, runtime};

const FIRST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(2);
/// Swoole refuses to sleep for less.
const SHORTEST_COROUTINE_PAUSE: Duration = Duration::from_millis(1);
const COROUTINE: &str = "Swoole\\Coroutine";

/// How a wait ended.
pub enum End<T> {
    Done(T),
    TimedOut,
    /// By `Coroutine::cancel()`.
    Cancelled,
}

/// Repeats `attempt` until it gives something, or `timeout` has passed. The wait counts toward `max_execution_time`.
pub fn until<T>(timeout: Option<Duration>, attempt: impl FnMut() -> PhpResult<Option<T>>) -> PhpResult<Option<T>> {
    let end = repeat(timeout, Terms { is_charged: true, is_cancellable: false }, attempt)?;
    Ok(if let End::Done(result) = end { Some(result) } else { None })
}

/// As `until`, for a wait that may be given up.
pub fn unless_cancelled<T>(
    timeout: Option<Duration>,
    attempt: impl FnMut() -> PhpResult<Option<T>>,
) -> PhpResult<End<T>> {
    repeat(timeout, Terms { is_charged: true, is_cancellable: true }, attempt)
}

/// For work that the caller would otherwise do itself, whose sleeps and I/O count toward no time limit either.
pub fn for_result(timeout: Duration, mut is_done: impl FnMut() -> PhpResult<bool>) -> PhpResult<()> {
    let attempt = || Ok(if is_done()? { Some(()) } else { None });
    repeat(Some(timeout), Terms { is_charged: false, is_cancellable: false }, attempt).map(drop)
}

#[derive(Clone, Copy)]
struct Terms {
    is_charged: bool,
    is_cancellable: bool,
}

fn repeat<T>(
    timeout: Option<Duration>,
    Terms { is_charged, is_cancellable }: Terms,
    mut attempt: impl FnMut() -> PhpResult<Option<T>>,
) -> PhpResult<End<T>> {
    let mut pause = FIRST_PAUSE;
    let mut start = None;
    loop {
        if let Some(result) = attempt()? {
            return Ok(End::Done(result));
        }
        let waited = start.get_or_insert_with(Instant::now).elapsed();
        let left = timeout.map_or(Duration::MAX, |timeout| timeout.saturating_sub(waited));
        if left.is_zero() {
            return Ok(End::TimedOut);
        }
        if !sleep(pause.min(left))? && is_cancellable {
            return Ok(End::Cancelled);
        }
        runtime::handle_interrupts(if is_charged { waited } else { Duration::ZERO })?;
        pause = LONGEST_PAUSE.min(pause * 2);
    }
}

/// The number of the running Swoole coroutine, if there is one.
pub fn coroutine() -> PhpResult<Option<i64>> {
    if Class::declared(COROUTINE).is_none() {
        return Ok(None);
    }
    Ok(runtime::call_function("Swoole\\Coroutine::getCid", &[])?.as_int().filter(|&id| id > 0))
}

/// False if the coroutine was cancelled.
fn sleep(pause: Duration) -> PhpResult<bool> {
    if coroutine()?.is_some() {
        let seconds = Zval::from(pause.max(SHORTEST_COROUTINE_PAUSE).as_secs_f64());
        return Ok(runtime::call_function("Swoole\\Coroutine::sleep", &[seconds])?.is_truthy());
    }
    std::thread::sleep(pause);
    Ok(true)
}
