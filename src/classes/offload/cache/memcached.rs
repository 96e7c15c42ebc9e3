//! `OffloadCacheMemcached`

use super::interface::{Cache, READ, WRITE, count_removed, declare_with_clients, methods};
use crate::offload::memcached_client::MemcachedClient;
use crate::offload::parts::{elements, part};
use crate::offload::time::Seconds;
use crate::zend::{Class, ClassCell, Object, OwnedArray, PhpResult, Property, Zval};

static CLASS: ClassCell = ClassCell::new();

/// A TTL is rounded up to whole seconds, and gets one more.
pub const OVERRUN: Seconds = Seconds::whole(2);

struct Memcached;

pub fn register() {
    CLASS.set(declare_with_clients("Memcached", methods!(Memcached)).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

fn client(this: &Object, property: Property) -> PhpResult<MemcachedClient> {
    part(this, property).map(MemcachedClient::new)
}

/// The same for both clients.
fn server_key(this: &Object, key: &Zval) -> PhpResult {
    client(this, WRITE)?.key(key)
}

impl Cache for Memcached {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        client(this, READ)?.get(&server_key(this, key)?)
    }

    fn get_many(this: &Object, keys: &Zval, _: &Zval) -> PhpResult {
        let keys = elements(keys).map(|key| server_key(this, &key)).collect::<PhpResult<OwnedArray>>()?;
        client(this, READ)?.get_many(&keys.into())
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        client(this, WRITE)?.set(&server_key(this, &key)?, &value, ttl)
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        count_removed(keys, |key| client(this, WRITE)?.delete(&server_key(this, key)?))
    }
}
