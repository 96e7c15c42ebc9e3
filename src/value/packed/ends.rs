//! Most strings are short, and two words are quicker to hash, to compare and to copy than bytes whose number varies.

use std::hint::select_unpredictable;

/// By the number of bytes to keep.
const MASKS: [u64; 9] = [0, !0 >> 56, !0 >> 48, !0 >> 40, !0 >> 32, !0 >> 24, !0 >> 16, !0 >> 8, !0];
/// A string of up to so many bytes is all in its ends.
pub const WHOLE_BYTES: usize = 16;

/// A string's first and last eight bytes, which may overlap. A shorter string is in both words, with zeros after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ends(pub [u64; 2]);

/// A string's bytes, with a way to read its ends.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// Its first eight bytes. Those after its end may be any.
    first_word: u64,
}

impl<'a> Text<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        let first_word = bytes.iter().take(8).rfold(0, |word, &byte| word << 8 | u64::from(byte));
        Self { bytes, first_word }
    }

    /// For a caller that can read a whole word there.
    #[inline(always)]
    pub fn starting_with(first_word: [u8; 8], bytes: &'a [u8]) -> Self {
        Self { bytes, first_word: u64::from_le_bytes(first_word) }
    }

    /// Has no branch, since the processor cannot guess the lengths of strings.
    #[inline(always)]
    pub fn ends(&self) -> Ends {
        let len = self.bytes.len();
        let first = self.first_word & MASKS[len.min(8)];
        let own = first.to_le_bytes();
        let last = select_unpredictable(len < 8, own.as_ptr(), self.bytes.as_ptr().wrapping_add(len).wrapping_sub(8));
        // SAFETY: either pointer is chosen only if eight bytes lie there.
        Ends([first, u64::from_le_bytes(unsafe { last.cast::<[u8; 8]>().read() })])
    }
}

impl Ends {
    /// Adds the string, which has `len` bytes and no more than `WHOLE_BYTES`.
    #[inline(always)]
    pub fn append_to(self, bytes: &mut Vec<u8>, len: usize) {
        assert!(len <= WHOLE_BYTES);
        bytes.reserve(WHOLE_BYTES);
        // SAFETY: both words go into the room that was reserved, and together they cover the first `len` bytes of it.
        unsafe {
            let end = bytes.as_mut_ptr().add(bytes.len());
            end.add(len.saturating_sub(8)).cast::<[u8; 8]>().write(self.0[1].to_le_bytes());
            end.cast::<[u8; 8]>().write(self.0[0].to_le_bytes());
            bytes.set_len(bytes.len() + len);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_string_comes_back_whole() {
        for len in 0..=WHOLE_BYTES {
            let string = &b"abcdefghijklmnop"[..len];
            let mut bytes = b"before".to_vec();
            Text::of(string).ends().append_to(&mut bytes, len);
            assert_eq!(bytes, [b"before", string].concat());
        }
    }
}
