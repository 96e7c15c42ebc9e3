//! `OffloadLockRedis`. Each step is a script, whose arguments no client serializes or compresses.

use super::interface::{CLIENT, Lock, declare_with_client, methods};
use crate::errors::lock_failure;
use crate::offload::parts::part;
use crate::offload::time::Seconds;
use crate::redis::{RedisClient, Reply};
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval};

static CLASS: ClassCell = ClassCell::new();

const OWNER_SCRIPT: &str = "return redis.call('get', KEYS[1]) or 0";
/// A client may send it again after a timeout, and must not then lose to itself.
const LOCK_SCRIPT: &str = "local is_new = redis.call('set', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2])
return (is_new or redis.pcall('get', KEYS[1]) == ARGV[1]) and 1 or 0";
const UNLOCK_SCRIPT: &str = "return redis.call('get', KEYS[1]) == ARGV[1] and redis.call('del', KEYS[1]) or 0";

struct Redis;

pub fn register() {
    CLASS.set(declare_with_client("Redis", methods!(Redis)).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(this: &Object, name: &[u8]) -> PhpResult {
    Ok(run(this, OWNER_SCRIPT, name, &[])?.ok().filter(|nonce| nonce.as_bytes().is_some()).into())
}

fn run(this: &Object, script: &str, name: &[u8], arguments: &[Zval]) -> PhpResult<Reply> {
    RedisClient::new(part(this, CLIENT)?).eval(script, &[name.into()], arguments, Ok)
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
