//! `Aol\Offload\Lock\*`: named locks that time out.

mod local;
mod memcached;
mod redis;
pub mod shared;

use super::arguments::{self, bytes};
use super::cache::is_nothing;
use super::keys::hex;
use super::time::Seconds;
use crate::classes::exceptions::cache_failure;
use crate::zend::{Call, Class, ClassBuilder, ClassCell, Method, Object, PhpResult, Property, Zval, method};

static INTERFACE: ClassCell = ClassCell::new();

const LOCK: &str = "lock($key, $timeout_seconds)";
const UNLOCK: &str = "unlock($token)";
const CLIENT: Property = Property::new(0, "client");
/// A token is this many random bytes in hex, a colon, and the lock's name.
const NONCE_BYTES: usize = 16;

/// A lock's own part. `nonce` tells this owner from every other.
trait Lock {
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool>;
    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool>;
}

pub fn register() {
    let methods = [method!(LOCK), method!(UNLOCK)];
    INTERFACE.set(ClassBuilder::interface("Aol\\Offload\\Lock\\OffloadLockInterface", &methods).finish());
    shared::register();
    local::register();
    redis::register();
    memcached::register();
}

pub fn interface() -> Class {
    INTERFACE.get()
}

/// The token of a lock of any class, or None if it is held.
pub fn take(lock: &Zval, name: &Zval, timeout: Seconds) -> PhpResult<Option<Zval>> {
    Ok(Some(lock.call_method("lock", &[name.clone(), timeout.into()])?).filter(|token| !is_nothing(token)))
}

/// Something that differs from one owner to the next, or null if the lock is free.
pub fn owner(lock: &Zval, name: &Zval, timeout: Seconds) -> PhpResult {
    let owner = match lock.as_object().map(|lock| (lock, lock.class())) {
        Some((_, class)) if class == shared::class() => shared::owner(bytes(name)),
        Some((lock, class)) if class == redis::class() => redis::owner(lock, bytes(name))?,
        Some((lock, class)) if class == memcached::class() => memcached::owner(lock, bytes(name))?,
        // The interface tells only whether there is one, and only by taking the lock for a moment.
        _ => match take(lock, name, timeout)? {
            Some(token) => lock.call_method("unlock", &[token]).map(|_| Zval::NULL)?,
            None => true.into(),
        },
    };
    Ok(if is_nothing(&owner) { Zval::NULL } else { owner })
}

/// The two methods of a `Lock`. A macro, since a handler cannot be generic.
macro_rules! methods {
    ($lock:ty) => {
        [
            crate::zend::method!(super::LOCK, super::lock::<$lock>),
            crate::zend::method!(super::UNLOCK, super::unlock::<$lock>),
        ]
    };
}
use methods;

fn declare(name: &str, methods: &[Method]) -> ClassBuilder {
    ClassBuilder::class(&format!("Aol\\Offload\\Lock\\OffloadLock{name}"), None, methods).implements(interface())
}

fn declare_with_client(name: &str, [lock, unlock]: [Method; 2]) -> ClassBuilder {
    let constructor = method!("__construct($client)", |call: &Call| arguments::client(call, 0)
        .map(|client| call.this().set(CLIENT, client)));
    declare(name, &[constructor, lock, unlock]).private(CLIENT, ())
}

fn lock<L: Lock>(call: &Call) -> PhpResult<Option<Zval>> {
    let (name, timeout) = (arguments::text(call, 0)?, Seconds::parse(call.value(1), "$timeout_seconds")?);
    let mut random = [0; NONCE_BYTES];
    getrandom::fill(&mut random).map_err(|error| cache_failure(format!("cannot make a token: {error}")))?;
    let token = Zval::joined(&[hex(&random).as_bytes(), b":", bytes(&name)]);
    let is_taken = L::lock(call.this(), bytes(&name), &bytes(&token)[..2 * NONCE_BYTES], timeout)?;
    Ok(is_taken.then_some(token))
}

fn unlock<L: Lock>(call: &Call) -> PhpResult<bool> {
    parse_token(call.value(0)).map_or(Ok(false), |(name, nonce)| L::unlock(call.this(), name, nonce))
}

/// The name and the nonce.
fn parse_token(token: &Zval) -> Option<(&[u8], &[u8])> {
    let (nonce, rest) = token.as_bytes()?.split_at_checked(2 * NONCE_BYTES)?;
    Some((rest.strip_prefix(b":")?, nonce))
}
