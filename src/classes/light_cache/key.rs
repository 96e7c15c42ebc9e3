//! The keys that LightCache takes: short text, which its file can hold.

use crate::persistence::MAX_KEY_BYTES;
use crate::state::Refusal;

/// Each byte of these is 1, and 128.
const LOW_BITS: u64 = u64::MAX / 255;
const HIGH_BITS: u64 = LOW_BITS * 128;

#[inline(always)]
pub fn check(name: &[u8]) -> Result<(), Refusal> {
    if name.len() > MAX_KEY_BYTES {
        return Err(Refusal::KeyTooLong { len: name.len(), limit: MAX_KEY_BYTES });
    }
    if is_text(name) { Ok(()) } else { Err(Refusal::KeyNotText) }
}

#[inline(always)]
fn is_text(name: &[u8]) -> bool {
    is_plain_ascii(name) || (!name.contains(&0) && str::from_utf8(name).is_ok())
}

/// Eight bytes at a time: one that is zero or past 127 shows in its top bit, before or after subtracting one.
#[inline(always)]
fn is_plain_ascii(name: &[u8]) -> bool {
    let Some(last) = name.last_chunk() else { return name.iter().all(|byte| (1..128).contains(byte)) };
    let is_plain = |bytes: &[u8; 8]| {
        let word = u64::from_ne_bytes(*bytes);
        (word | word.wrapping_sub(LOW_BITS)) & HIGH_BITS == 0
    };
    let (words, _) = name.as_chunks();
    is_plain(last) && words.iter().all(is_plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_byte_is_judged_alike_at_any_place() {
        for len in 1..=25 {
            for place in 0..len {
                for byte in 0..=255 {
                    let mut name = vec![b'k'; len];
                    name[place] = byte;
                    assert_eq!(is_text(&name), (1..128).contains(&byte), "{byte} at {place} of {len}");
                }
            }
        }
    }

    #[test]
    fn any_utf8_without_nul_is_text() {
        assert!(is_text("缓存的键".as_bytes()));
        assert!(!is_text("缓存\0的键".as_bytes()));
    }
}
