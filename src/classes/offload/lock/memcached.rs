//! `OffloadLockMemcached`

use super::interface::{CLIENT, Lock, declare_with_client, methods};
use crate::errors::lock_failure;
use crate::offload::memcached_client::MemcachedClient;
use crate::offload::parts::part;
use crate::offload::time::Seconds;
use crate::zend::{Class, ClassCell, Object, PhpResult, Zval};

static CLASS: ClassCell = ClassCell::new();

struct Memcached;

pub fn register() {
    CLASS.set(declare_with_client("Memcached", methods!(Memcached)).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

pub fn owner(this: &Object, name: &[u8]) -> PhpResult {
    let (client, key) = client_and_key(this, name)?;
    client.get(&key)
}

fn client_and_key(this: &Object, name: &[u8]) -> PhpResult<(MemcachedClient, Zval)> {
    let client = MemcachedClient::new(part(this, CLIENT)?);
    client.key(&name.into()).map(|key| (client, key))
}

impl Lock for Memcached {
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool> {
        let (client, key) = client_and_key(this, name)?;
        client.add(&key, &nonce.into(), timeout)?.map_err(lock_failure)
    }

    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool> {
        let (client, key) = client_and_key(this, name)?;
        client.delete_if_equal(&key, nonce)
    }
}
