//! Keys and hashes for the names of entries and locks.

use sha2::{Digest, Sha256};
use zm_store::{Key, MAX_KEY_BYTES, Space, Store};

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

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn hex_has_two_lower_case_digits_a_byte() {
        assert_eq!(super::hex(&[0, 0x0f, 0xa5, 0xff]), "000fa5ff");
    }
}
