//! `ZM\Store\Lock\SpinLock`

use std::time::Duration;

use zm_store::{Store, WriteError};

use crate::errors;
use crate::request;
use crate::space;
use crate::state::{self, Refusal};
use crate::table;
use crate::wait;
use crate::zend::{Call, ClassBuilder, PhpResult, Thrown, method, runtime, throw_object};

pub fn register() {
    let methods = [
        method!(lenient "static init($key_cnt, $delay = 1): bool", |_: &Call| Ok(true)),
        method!(lenient "static lock(string $key, ?float $timeout = null): bool", lock),
        method!(lenient "static tryLock(string $key): bool", try_lock),
        method!(lenient "static unlock(string $key): bool", unlock),
        method!(lenient "static transaction(string $key, callable $function): mixed", transaction),
    ];
    ClassBuilder::class("ZM\\Store\\Lock\\SpinLock", None, &methods).finish();
}

fn lock(call: &Call) -> PhpResult<bool> {
    let name = call.string(0)?;
    let seconds = call.float_or_null(1)?;
    if seconds.is_some_and(|seconds| seconds < 0.0 || seconds.is_nan()) {
        return Err(call.value_error(1, "must be greater than or equal to 0"));
    }
    take_or_warn(name, seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
}

fn try_lock(call: &Call) -> PhpResult<bool> {
    take_or_warn(call.string(0)?, Some(Duration::ZERO))
}

fn unlock(call: &Call) -> PhpResult<bool> {
    release(call.string(0)?, None)
}

fn transaction(call: &Call) -> PhpResult {
    let name = call.string(0)?;
    let function = call.callable(1)?;
    // With a token, a transaction whose lock was taken from it cannot free its successor's.
    let owner = request::lock_owner();
    let token = request::current().locks.new_token(owner);
    if !take(name, &token, None)?.map_err(errors::lock_failure)? {
        return Err(errors::lock_failure("the coroutine was cancelled"));
    }
    // Waiting may run PHP code, so an exception is held back meanwhile.
    let outcome = function.call(&[]).map_err(Thrown::catch);
    // A child forked inside the function does not hold the lock.
    if request::lock_owner() == owner {
        release(name, Some(&token))?;
    }
    outcome.map_err(|caught| caught.map_or_else(|uncaught| uncaught, throw_object))
}

/// Waits for a stopped process, since nobody would try again and the lock would stay.
fn release(name: &[u8], token: Option<&[u8]>) -> PhpResult<bool> {
    let Some(store) = table::store() else { return Ok(false) };
    let attempt = || Some(request::current().locks.release(store, &store.key(space::SPIN_LOCK, name), token));
    let released = wait::until(None, || Ok(attempt().filter(|released| *released != Err(WriteError::Stalled))))?;
    Ok(released == Some(Ok(true)))
}

/// Callers rarely check the result of `lock()`, so a lock that cannot be had at all is also reported.
fn take_or_warn(name: &[u8], timeout: Option<Duration>) -> PhpResult<bool> {
    take(name, &[], timeout)?
        .or_else(|refusal| runtime::warn(&format!("cannot take the lock: {refusal}")).map(|()| false))
}

/// False if the time ran out, or the coroutine was cancelled.
fn take(name: &[u8], token: &[u8], timeout: Option<Duration>) -> PhpResult<Result<bool, Refusal>> {
    let acquire = |store: &Store| {
        let owner = request::lock_owner().ok_or(WriteError::NoSlot)?;
        request::current().locks.acquire(store, &store.key(space::SPIN_LOCK, name), owner, token)
    };
    let attempt = || match acquire(state::store()?) {
        // A stopped process is waited for like any other owner.
        Err(WriteError::Stalled) => Ok(false),
        acquired => acquired.map_err(Refusal::Store),
    };
    let end = wait::unless_cancelled(timeout, || Ok(Some(attempt()).filter(|taken| !matches!(taken, Ok(false)))))?;
    Ok(if let wait::End::Done(taken) = end { taken } else { Ok(false) })
}
