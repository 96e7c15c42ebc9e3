//! `OffloadLockRedis`. Each step is a script, whose arguments no client serializes or compresses.

use super::{CLIENT, Lock, declare_with_client, methods};
use crate::classes::exceptions::lock_failure;
use crate::classes::offload::arguments::bytes;
use crate::classes::offload::parts::{delegate, is_a, list, part};
use crate::classes::offload::time::Seconds;
use crate::zend::{Class, ClassCell, Object, PhpResult, View, Zval};

static CLASS: ClassCell = ClassCell::new();

const OWNER_SCRIPT: &str = "return redis.call('get', KEYS[1])";
const LOCK_SCRIPT: &str = "return redis.call('set', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2]) and 1 or 0";
const UNLOCK_SCRIPT: &str = "return redis.call('get', KEYS[1]) == ARGV[1] and redis.call('del', KEYS[1]) or 0";
/// The clients that take a script's arguments as phpredis does. Others are called as Predis is.
const LIKE_PHPREDIS: [&str; 4] = ["Redis", "RedisCluster", "Relay\\Relay", "Relay\\Cluster"];

struct Redis;

pub fn register() {
    CLASS.set(declare_with_client("Redis", methods!(Redis)));
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(this: &Object, name: &[u8]) -> PhpResult {
    run(this, OWNER_SCRIPT, name, &[], 0)
}

fn run(this: &Object, script: &str, name: &[u8], nonce: &[u8], milliseconds: i64) -> PhpResult {
    let (client, key_count) = (part(this, CLIENT)?, Zval::from(1_i64));
    let [name, nonce, milliseconds] = [name.into(), nonce.into(), milliseconds.into()];
    if LIKE_PHPREDIS.into_iter().filter_map(Class::declared).any(|class| is_a(&client, class)) {
        delegate(this, CLIENT, "eval", &[script.into(), list([name, nonce, milliseconds]), key_count])
    } else {
        delegate(this, CLIENT, "eval", &[script.into(), key_count, name, nonce, milliseconds])
    }
}

impl Lock for Redis {
    /// Redis refuses a time of zero.
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool> {
        let reply = run(this, LOCK_SCRIPT, name, nonce, timeout.milliseconds().max(1))?;
        // These are how phpredis, and Predis when told not to throw, pass on the server's error.
        let error = match reply.view() {
            View::Bool(false) => delegate(this, CLIENT, "getLastError", &[])?,
            View::Object(_) => reply.to_php_string()?,
            _ => return Ok(reply.as_int() == Some(1)),
        };
        Err(lock_failure(String::from_utf8_lossy(bytes(&error))))
    }

    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool> {
        Ok(run(this, UNLOCK_SCRIPT, name, nonce, 0)?.as_int() == Some(1))
    }
}
