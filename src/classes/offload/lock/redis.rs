//! `OffloadLockRedis`. Each step is a script, whose arguments no client serializes or compresses.

use super::interface::{CLIENT, Lock, declare_with_client, methods};
use crate::errors::lock_failure;
use crate::offload::redis_server;
use crate::offload::time::Seconds;
use crate::redis::{Clients, Reply};
use crate::zend::{Class, ClassCell, Object, PhpResult, Property, Zval};

static CLASS: ClassCell = ClassCell::new();

const CLIENTS: Clients = Clients { given: CLIENT, idle: Property::new(1, "idle_clients") };
const OWNER_SCRIPT: &str = "return redis.call('get', KEYS[1]) or 0";
/// A client may send it again after a timeout, and must not then lose to itself.
const LOCK_SCRIPT: &str = "local is_new = redis.call('set', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2])
return (is_new or redis.pcall('get', KEYS[1]) == ARGV[1]) and 1 or 0";
const UNLOCK_SCRIPT: &str = "return redis.call('get', KEYS[1]) == ARGV[1] and redis.call('del', KEYS[1]) or 0";

struct Redis;

pub fn register() {
    CLASS.set(declare_with_client("Redis", methods!(Redis)).private(CLIENTS.idle, ()).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(this: &Object, name: &[u8]) -> PhpResult {
    Ok(run(this, OWNER_SCRIPT, name, &[])?.ok().filter(|nonce| nonce.as_bytes().is_some()).into())
}

pub fn is_resting(lock: &Zval) -> PhpResult<bool> {
    redis_server::is_resting(lock, CLASS.get(), CLIENTS)
}

fn run(this: &Object, script: &str, name: &[u8], arguments: &[Zval]) -> PhpResult<Reply> {
    redis_server::ask(this, CLIENTS, |client| client.eval(script, &[name.into()], arguments, Ok))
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
