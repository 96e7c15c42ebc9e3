//! The rules of the places where entries and locks are kept.

use sha2::{Digest, Sha256};
use zm_store::{Key, MAX_KEY_BYTES, Space, Store};

use super::arguments::bytes;
use super::time;
use crate::zend::{PhpResult, Zval};

const MEMCACHED_KEY_BYTES: usize = 250;
/// The longest `Memcached::OPT_PREFIX_KEY`, which counts toward a key's length.
const MEMCACHED_PREFIX_BYTES: usize = 128;
const OPT_PREFIX_KEY: i64 = -1002;
/// Memcached reads anything longer as a Unix time.
pub const MEMCACHED_LONGEST_TTL: i64 = 30 * 24 * 3600;

/// A name that is too long for the table goes by its hash, in a namespace that no other name has.
#[inline(always)]
pub fn with_table_key<R>(store: &Store, space: Space, name: &[u8], work: impl FnOnce(&Key) -> R) -> R {
    let digest;
    work(&if name.len() <= MAX_KEY_BYTES {
        store.key(space, name)
    } else {
        digest = Sha256::digest(name);
        store.key_in(space, b"sha256", &digest)
    })
}

/// The key itself where Memcached takes it, else its hash.
pub fn memcached_key(client: &Zval, key: &Zval) -> PhpResult {
    let name = bytes(key);
    let prefix_matters = name.len() + MEMCACHED_PREFIX_BYTES > MEMCACHED_KEY_BYTES;
    let prefix =
        if prefix_matters { bytes(&client.call_method("getOption", &[OPT_PREFIX_KEY.into()])?).len() } else { 0 };
    let is_taken =
        !name.is_empty() && prefix + name.len() <= MEMCACHED_KEY_BYTES && name.iter().all(u8::is_ascii_graphic);
    Ok(if is_taken { key.clone() } else { Zval::joined(&[b"sha256:", hex(&Sha256::digest(name)).as_bytes()]) })
}

/// `seconds` is above zero, which Memcached would read as for ever.
pub fn memcached_expiry(seconds: i64) -> Zval {
    match seconds {
        ..=MEMCACHED_LONGEST_TTL => seconds.into(),
        // Its clock ends in 2038.
        _ => i32::try_from(time::now() as i64 + seconds).map_or(0, i64::from).into(),
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}
