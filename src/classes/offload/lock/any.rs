//! What the manager does with a lock of any class.

use super::{memcached, redis, shared};
use crate::errors::lock_failure;
use crate::offload::arguments::bytes;
use crate::offload::parts::is_nothing;
use crate::offload::time::Seconds;
use crate::zend::{PhpResult, Zval};

/// The token of a lock of any class, or None if it is held.
pub fn take(lock: &Zval, name: &Zval, timeout: Seconds) -> PhpResult<Option<Zval>> {
    if redis::is_resting(lock)? {
        return Err(lock_failure("Redis has just timed out"));
    }
    Ok(Some(lock.call_method("lock", &[name.clone(), timeout.into()])?).filter(|token| !is_nothing(token)))
}

/// A lock whose Redis has just timed out is left to end by itself.
pub fn release(lock: &Zval, token: Zval) -> PhpResult<()> {
    if redis::is_resting(lock)? { Ok(()) } else { lock.call_method("unlock", &[token]).map(drop) }
}

/// Something that differs from one owner to the next. None if the lock is free.
pub fn owner(lock: &Zval, name: &Zval, timeout: Seconds) -> PhpResult<Option<Vec<u8>>> {
    let nonce = match lock.as_object().map(|lock| (lock, lock.class())) {
        Some((_, class)) if class == shared::class() => return Ok(shared::owner(bytes(name))),
        Some((lock, class)) if class == redis::class() => redis::owner(lock, bytes(name))?,
        Some((lock, class)) if class == memcached::class() => memcached::owner(lock, bytes(name))?,
        // The interface tells only whether there is one, and only by taking the lock for a moment.
        _ => match take(lock, name, timeout)? {
            Some(token) => lock.call_method("unlock", &[token]).map(|_| Zval::NULL)?,
            None => true.into(),
        },
    };
    Ok(if is_nothing(&nonce) { None } else { Some(bytes(&nonce).to_vec()) })
}
