//! `OffloadCacheMemcached`

use super::{Cache, READ, WRITE, count_removed, declare_with_clients, methods};
use crate::classes::offload::arguments::bytes;
use crate::classes::offload::parts::{delegate, elements, part};
use crate::classes::offload::servers::{memcached_expiry, memcached_key};
use crate::classes::offload::time::Seconds;
use crate::zend::{Object, OwnedArray, PhpResult, Zval};

struct Memcached;

pub fn register() {
    declare_with_clients("Memcached", methods!(Memcached));
}

/// The same for both clients.
fn server_key(this: &Object, key: &Zval) -> PhpResult {
    memcached_key(&part(this, WRITE)?, key)
}

impl Cache for Memcached {
    fn get(this: &Object, key: &Zval, _: &Zval) -> PhpResult {
        delegate(this, READ, "get", &[server_key(this, key)?])
    }

    fn get_many(this: &Object, keys: &Zval, _: &Zval) -> PhpResult {
        let keys = Zval::from(elements(keys).map(|key| server_key(this, &key)).collect::<PhpResult<OwnedArray>>()?);
        let found = delegate(this, READ, "getMulti", std::slice::from_ref(&keys))?;
        Ok(elements(&keys).map(|key| found.as_array()?.get(bytes(&key))).collect::<OwnedArray>().into())
    }

    fn set(this: &Object, key: Zval, value: Zval, ttl: Seconds, _: &Zval) -> PhpResult<bool> {
        let arguments = [server_key(this, &key)?, value, memcached_expiry(ttl.rounded_up())];
        Ok(delegate(this, WRITE, "set", &arguments)?.is_truthy())
    }

    fn delete(this: &Object, keys: &Zval, _: &Zval) -> PhpResult<i64> {
        count_removed(keys, |key| Ok(delegate(this, WRITE, "delete", &[server_key(this, key)?])?.is_truthy()))
    }
}
