//! `OffloadLockMemory`, whose locks belong to one object, and `OffloadLockBypass`, which excludes nobody.

use super::interface::{LOCK, Lock, UNLOCK, declare, lock, methods};
use crate::offload::expiring;
use crate::offload::time::Seconds;
use crate::zend::{Call, Object, PhpResult, method};

struct Memory;
struct Bypass;

pub fn register() {
    expiring::declare(declare("Memory", &methods!(Memory))).finish();
    declare("Bypass", &[method!(LOCK, lock::<Bypass>), method!(UNLOCK, |_: &Call| Ok(true))]).finish();
}

impl Lock for Memory {
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool> {
        let is_free = expiring::get(this, name).is_null();
        if is_free {
            expiring::put(this, name, nonce.into(), timeout);
        }
        Ok(is_free)
    }

    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool> {
        Ok(expiring::get(this, name).as_bytes() == Some(nonce) && expiring::remove(this, name))
    }
}

impl Lock for Bypass {
    fn lock(_: &Object, _: &[u8], _: &[u8], _: Seconds) -> PhpResult<bool> {
        Ok(true)
    }

    fn unlock(_: &Object, _: &[u8], _: &[u8]) -> PhpResult<bool> {
        Ok(true)
    }
}
