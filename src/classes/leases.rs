//! `ZM\Cache\Leases`: locks that belong to a name of the caller's choosing, and outlast the request.
//!
//! To the store, a lease is a lock of nobody's, with its owner as the token.

use sha2::{Digest, Sha256};
use zm_store::{Change, Deadline, Key, LockOwner, Space, Store, WriteError};

use crate::errors::cache_failure;
use crate::space;
use crate::state::{self, Refusal};
use crate::zend::{Call, ClassBuilder, PhpResult, Property, Zval, guarded, method};

const NAMESPACE: Property = Property::new(0, "namespace");
/// Leases lie among the spin locks, which have no namespace.
const SPACE: Space = space::SPIN_LOCK;
const PREFIX: &[u8] = b"lease:";
/// A name of this length or more is cut to it, and then ends in its hash.
const MAX_NAME_BYTES: usize = 1024;

pub fn register() {
    let methods = [
        method!("__construct(string $namespace = \"\")", construct),
        method!("acquire(string $name, string $owner, ?float $ttl = null): bool", acquire),
        method!("renew(string $name, string $owner, ?float $ttl = null): bool", renew),
        method!("release(string $name, string $owner): bool", |call: &Call| {
            let name = call.string(0)?;
            let owner = call.string(1)?;
            with_key(call, name, |store, key| store.release(key, Some(owner)))
        }),
        method!("forceRelease(string $name): bool", |call: &Call| {
            with_key(call, call.string(0)?, |store, key| store.release(key, None))
        }),
        method!("owner(string $name): ?string", owner),
        method!("clear(): void", clear),
    ];
    ClassBuilder::class("ZM\\Cache\\Leases", None, &methods).final_().private(NAMESPACE, Zval::permanent("")).finish();
}

/// The namespace of the `Leases` that made a lock, given the lock's own. None for a lock of another kind.
pub fn namespace_of(stored: &[u8]) -> Option<&[u8]> {
    stored.strip_prefix(PREFIX)
}

/// The reverse of `namespace_of`.
pub fn lock_namespace(listed: &[u8]) -> Vec<u8> {
    [PREFIX, listed].concat()
}

fn construct(call: &Call) -> PhpResult<()> {
    call.this().set(NAMESPACE, call.optional(0, Call::string)?.unwrap_or_default());
    Ok(())
}

fn acquire(call: &Call) -> PhpResult<bool> {
    let name = call.string(0)?;
    let owner = call.string(1)?;
    let deadline = deadline_argument(call, 2)?;
    with_key(call, name, |store, key| store.acquire(key, LockOwner::NOBODY, owner, deadline))
}

fn renew(call: &Call) -> PhpResult<bool> {
    let name = call.string(0)?;
    let owner = call.string(1)?;
    let deadline = deadline_argument(call, 2)?;
    with_key(call, name, |store, key| {
        let Some(held) = store.snapshot(key).filter(|held| held.value().token_of_nobody() == Some(owner)) else {
            return Ok(false);
        };
        store.change(key, |current| match current {
            Some(current) if current.value().token_of_nobody() == Some(owner) => {
                (Change::Put(held.value(), deadline), true)
            }
            _ => (Change::Keep, false),
        })
    })
}

fn owner(call: &Call) -> PhpResult {
    let held = with_key(call, call.string(0)?, |store, key| Ok(store.snapshot(key)))?;
    guarded(|| held.as_ref().and_then(|held| held.value().token_of_nobody()).into())
}

fn clear(call: &Call) -> PhpResult<()> {
    let namespace = stored_namespace(call);
    with_store(|store| store.remove_all(SPACE, |lock, _| lock.namespace == namespace).map(drop))
}

fn deadline_argument(call: &Call, index: u32) -> PhpResult<Deadline> {
    match call.float_or_null(index)? {
        None => Ok(Deadline::NEVER),
        Some(seconds) if seconds > 0.0 => Ok(Deadline::after_seconds(seconds)),
        Some(_) => Err(call.value_error(index, "must be greater than 0, or null")),
    }
}

fn stored_namespace(call: &Call) -> Vec<u8> {
    lock_namespace(&shortened(call.this().get(NAMESPACE).as_bytes().unwrap_or_default()))
}

fn shortened(name: &[u8]) -> Vec<u8> {
    if name.len() < MAX_NAME_BYTES {
        return name.into();
    }
    let digest = Sha256::digest(name);
    [&name[..MAX_NAME_BYTES - digest.len()], &digest].concat()
}

fn with_key<R>(call: &Call, name: &[u8], work: impl FnOnce(&Store, &Key) -> Result<R, WriteError>) -> PhpResult<R> {
    with_store(|store| work(store, &store.key_in(SPACE, &stored_namespace(call), &shortened(name))))
}

/// Throws, since false would say that somebody else has the lease.
fn with_store<R>(work: impl FnOnce(&Store) -> Result<R, WriteError>) -> PhpResult<R> {
    state::store()
        .and_then(|store| work(store).map_err(Refusal::Store))
        .map_err(|cause| cache_failure(format!("cannot use leases: {cause}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_names_are_cut_and_stay_distinct() {
        let short = vec![b'n'; MAX_NAME_BYTES - 1];
        let long = [short.as_slice(), b"-a"].concat();
        let other = [short.as_slice(), b"-b"].concat();
        assert_eq!(shortened(&short), short);
        assert_eq!(shortened(&long).len(), MAX_NAME_BYTES);
        assert_ne!(shortened(&long), shortened(&other));
        assert_ne!(shortened(&shortened(&long)), shortened(&long));
    }
}
