//! `OffloadLockRedis`. Each step is a script, whose arguments no client serializes or compresses.

use super::{CLIENT, Lock, declare_with_client, methods};
use crate::classes::exceptions::lock_failure;
use crate::classes::offload::parts::part;
use crate::classes::offload::time::Seconds;
use crate::classes::redis_client::{DialectMemo, RedisClient, Reply};
use crate::zend::{Class, ClassCell, Object, PhpResult, Property, Zval};

static CLASS: ClassCell = ClassCell::new();

const DIALECT: Property = Property::new(1, "dialect");

const OWNER_SCRIPT: &str = "return redis.call('get', KEYS[1]) or 0";
const LOCK_SCRIPT: &str = "return redis.call('set', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2]) and 1 or 0";
const UNLOCK_SCRIPT: &str = "return redis.call('get', KEYS[1]) == ARGV[1] and redis.call('del', KEYS[1]) or 0";

struct Redis;

pub fn register() {
    CLASS.set(declare_with_client("Redis", methods!(Redis)).private(DIALECT, ()).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(this: &Object, name: &[u8]) -> PhpResult {
    Ok(run(this, OWNER_SCRIPT, name, &[])?.ok().filter(|nonce| nonce.as_bytes().is_some()).into())
}

fn run(this: &Object, script: &str, name: &[u8], arguments: &[Zval]) -> PhpResult<Reply> {
    RedisClient::new(part(this, CLIENT)?).eval(script, &[name.into()], arguments, DialectMemo(this, DIALECT))
}

impl Lock for Redis {
    /// Redis refuses a time of zero.
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool> {
        let reply = run(this, LOCK_SCRIPT, name, &[nonce.into(), timeout.milliseconds().max(1).into()])?;
        Ok(reply.map_err(lock_failure)?.as_int() == Some(1))
    }

    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool> {
        Ok(run(this, UNLOCK_SCRIPT, name, &[nonce.into()])?.is_ok_and(|reply| reply.as_int() == Some(1)))
    }
}
