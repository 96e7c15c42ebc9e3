//! What the standards allow as a key.

use crate::errors::invalid_argument;
use crate::zend::{Array, PhpResult, Str, Thrown, Zval};

pub const MAX_BYTES: usize = 4096;
const RESERVED: &[u8] = b"{}()/\\@:";

static IS_RESERVED: [bool; 256] = {
    let mut table = [false; 256];
    let mut index = 0;
    while index < RESERVED.len() {
        table[RESERVED[index] as usize] = true;
        index += 1;
    }
    table
};

/// In pieces of eight bytes, which need no loop of their own. The last two may overlap.
#[inline(always)]
pub fn is_valid(name: &[u8]) -> bool {
    let is_clean = |piece: &[u8]| !piece.iter().fold(false, |found, &byte| found | IS_RESERVED[usize::from(byte)]);
    let Some(last) = name.last_chunk::<8>() else { return !name.is_empty() && is_clean(name) };
    let before_last = name[..name.len() - 1].as_chunks::<8>().0;
    name.len() <= MAX_BYTES && is_clean(last) && before_last.iter().all(|piece| is_clean(piece))
}

#[inline(always)]
pub fn checked(key: &Zval) -> PhpResult<&[u8]> {
    checked_string(key).map(Str::bytes)
}

#[inline(always)]
pub fn checked_string(key: &Zval) -> PhpResult<&Str> {
    key.as_string().filter(|name| is_valid(name.bytes())).ok_or_else(|| invalid(key))
}

/// For a list of keys that have been checked.
pub fn names_in(keys: &Array) -> impl Iterator<Item = &[u8]> {
    keys.slots().map(|(_, key)| key.as_bytes().unwrap_or_default())
}

#[cold]
fn invalid(key: &Zval) -> Thrown {
    invalid_argument(match key.as_bytes() {
        None => format!("A cache key must be a string, {} given", key.type_name()),
        Some([]) => "A cache key must not be empty".into(),
        Some(name) if name.len() > MAX_BYTES => format!("A cache key can have {MAX_BYTES} bytes, {} given", name.len()),
        Some(name) => format!(
            "The cache key \"{}\" contains one of the reserved characters {}",
            String::from_utf8_lossy(name),
            String::from_utf8_lossy(RESERVED)
        ),
    })
}

pub fn checked_namespace(name: &[u8]) -> PhpResult<&[u8]> {
    if name.len() > MAX_BYTES {
        return Err(invalid_argument(format!("A namespace can have {MAX_BYTES} bytes, {} given", name.len())));
    }
    Ok(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_has_one_to_the_most_bytes() {
        assert!(!is_valid(b""));
        assert!(is_valid(b"k"));
        assert!(is_valid(&[b'k'; MAX_BYTES]));
        assert!(!is_valid(&[b'k'; MAX_BYTES + 1]));
    }

    #[test]
    fn only_a_reserved_byte_spoils_a_key_wherever_it_is() {
        for length in 1..=25 {
            for position in 0..length {
                for byte in 0..=u8::MAX {
                    let mut name = vec![b'k'; length];
                    name[position] = byte;
                    assert_eq!(is_valid(&name), !RESERVED.contains(&byte), "{}", name.escape_ascii());
                }
            }
        }
    }
}
