//! `OffloadLockShared`: locks in the shared table, which also end with their owner's request or process.

use zm_store::{Key, Store, WriteError};

use super::interface::{Lock, declare, methods, parse_token};
use crate::errors::lock_failure;
use crate::leader;
use crate::offload::keys::with_table_key;
use crate::offload::time::Seconds;
use crate::request;
use crate::space;
use crate::state::{self, Refusal};
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval};

static CLASS: ClassCell = ClassCell::new();

struct Shared;

pub fn register() {
    CLASS.set(declare("Shared", &methods!(Shared)).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(name: &[u8]) -> Option<Vec<u8>> {
    with_lock(name, |store, key| Ok(leader::current(store, key))).ok()?
}

/// Runs no PHP code. Like `keep_past_request`, it does nothing with the token of another kind of lock.
pub fn release(token: &Zval) {
    if let Some((name, nonce)) = parse_token(token) {
        let _ = with_lock(name, |store, key| store.release(key, Some(nonce)));
    }
}

pub fn keep_past_request(token: &Zval) {
    if let Some((name, nonce)) = parse_token(token) {
        let _ = with_lock(name, |store, key| store.disown(key, nonce));
    }
}

fn with_lock<R>(name: &[u8], work: impl FnOnce(&Store, &Key) -> Result<R, WriteError>) -> Result<R, Refusal> {
    let store = state::store()?;
    with_table_key(store, space::OFFLOAD_LOCK, name, |key| work(store, key)).map_err(Refusal::Store)
}

impl Lock for Shared {
    fn lock(_: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool> {
        with_lock(name, |store, key| {
            store.acquire(key, request::lock_owner().ok_or(WriteError::NoSlot)?, nonce, timeout.deadline())
        })
        .map_err(lock_failure)
    }

    fn unlock(_: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool> {
        Ok(with_lock(name, |store, key| store.release(key, Some(nonce))).unwrap_or(false))
    }
}
