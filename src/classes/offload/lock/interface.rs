//! `OffloadLockInterface`, and the part of its methods that all our locks share.

use crate::errors::cache_failure;
use crate::offload::arguments::{self, bytes};
use crate::offload::keys::hex;
use crate::offload::time::Seconds;
use crate::zend::{Call, Class, ClassBuilder, ClassCell, Method, Object, PhpResult, Property, Zval, method};

static INTERFACE: ClassCell = ClassCell::new();

pub const LOCK: &str = "lock($key, $timeout_seconds)";
pub const UNLOCK: &str = "unlock($token)";
pub const CLIENT: Property = Property::new(0, "client");
/// A token is this many random bytes in hex, a colon, and the lock's name.
const NONCE_BYTES: usize = 16;

/// A lock's own part. `nonce` tells this owner from every other.
pub trait Lock {
    fn lock(this: &Object, name: &[u8], nonce: &[u8], timeout: Seconds) -> PhpResult<bool>;
    fn unlock(this: &Object, name: &[u8], nonce: &[u8]) -> PhpResult<bool>;
}

pub fn register() {
    let methods = [method!(LOCK), method!(UNLOCK)];
    INTERFACE.set(ClassBuilder::interface("Aol\\Offload\\Lock\\OffloadLockInterface", &methods).finish());
}

pub fn interface() -> Class {
    INTERFACE.get()
}

/// The two methods of a `Lock`. A macro, since a handler cannot be generic.
macro_rules! methods {
    ($lock:ty) => {
        [
            crate::zend::method!(super::interface::LOCK, super::interface::lock::<$lock>),
            crate::zend::method!(super::interface::UNLOCK, super::interface::unlock::<$lock>),
        ]
    };
}
pub(super) use methods;

pub fn declare(name: &str, methods: &[Method]) -> ClassBuilder {
    ClassBuilder::class(&format!("Aol\\Offload\\Lock\\OffloadLock{name}"), None, methods).implements(interface())
}

pub fn declare_with_client(name: &str, [lock, unlock]: [Method; 2]) -> ClassBuilder {
    let constructor = method!("__construct($client)", |call: &Call| arguments::client(call, 0)
        .map(|client| call.this().set(CLIENT, client)));
    // A client has a password.
    declare(name, &[constructor, lock, unlock]).not_dumpable().private(CLIENT, ())
}

pub fn lock<L: Lock>(call: &Call) -> PhpResult<Option<Zval>> {
    let name = arguments::text(call, 0)?;
    let timeout = Seconds::parse(call.value(1), "$timeout_seconds")?;
    let mut random = [0; NONCE_BYTES];
    getrandom::fill(&mut random).map_err(|error| cache_failure(format!("cannot make a token: {error}")))?;
    let token = Zval::joined(&[hex(&random).as_bytes(), b":", bytes(&name)]);
    let is_taken = L::lock(call.this(), bytes(&name), &bytes(&token)[..2 * NONCE_BYTES], timeout)?;
    Ok(is_taken.then_some(token))
}

pub fn unlock<L: Lock>(call: &Call) -> PhpResult<bool> {
    parse_token(call.value(0)).map_or(Ok(false), |(name, nonce)| L::unlock(call.this(), name, nonce))
}

/// The name and the nonce.
pub fn parse_token(token: &Zval) -> Option<(&[u8], &[u8])> {
    let (nonce, rest) = token.as_bytes()?.split_at_checked(2 * NONCE_BYTES)?;
    Some((rest.strip_prefix(b":")?, nonce))
}
