//! `OffloadLockMemcached`

use super::{CLIENT, Lock, declare_with_client, methods};
use crate::classes::exceptions::lock_failure;
use crate::classes::offload::arguments::bytes;
use crate::classes::offload::parts::{delegate, part};
use crate::classes::offload::servers::{MEMCACHED_LONGEST_TTL, memcached_expiry, memcached_key};
use crate::classes::offload::time::Seconds;
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval};

static CLASS: ClassCell = ClassCell::new();

/// `Memcached::GET_EXTENDED`
const WITH_CAS: i64 = 2;
/// `RES_SUCCESS` (from a mock), `RES_DATA_EXISTS` and `RES_NOTSTORED`
const HELD_CODES: [i64; 3] = [0, 12, 14];
/// Read as a day in 1970.
const LONG_AGO: i64 = MEMCACHED_LONGEST_TTL + 1;

struct Memcached;

pub fn register() {
    CLASS.set(declare_with_client("Memcached", methods!(Memcached)));
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(this: &Object, name: &[u8]) -> PhpResult {
    delegate(this, CLIENT, "get", &[server_key(this, name)?])
}

fn server_key(this: &Object, name: &[u8]) -> PhpResult {
    memcached_key(&part(this, CLIENT)?, &name.into())
}

impl Lock for Memcached {
    /// The server's clock moves in whole seconds, so without one more the lock could end at once.
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool> {
        let arguments = [server_key(this, name)?, nonce.into(), memcached_expiry(timeout.rounded_up() + 1)];
        if delegate(this, CLIENT, "add", &arguments)?.is_truthy() {
            return Ok(true);
        }
        if delegate(this, CLIENT, "getResultCode", &[])?.as_int().is_none_or(|code| HELD_CODES.contains(&code)) {
            return Ok(false);
        }
        Err(lock_failure(String::from_utf8_lossy(bytes(&delegate(this, CLIENT, "getResultMessage", &[])?))))
    }

    /// Deleting cannot be made conditional, but a write that has expired already can.
    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool> {
        let key = server_key(this, name)?;
        let found = delegate(this, CLIENT, "get", &[key.clone(), Zval::NULL, WITH_CAS.into()])?;
        let field = |name| Zval::from(found.as_array().and_then(|found| found.get(name)));
        Ok(field("value").as_bytes() == Some(nonce)
            && delegate(this, CLIENT, "cas", &[field("cas"), key, "".into(), LONG_AGO.into()])?.is_truthy())
    }
}
