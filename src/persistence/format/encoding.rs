//! The encodings that editors save in.

use std::borrow::Cow;

use super::records::Damage;

/// JSON starts with an ASCII character, so UTF-16 shows even without a BOM.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Damage> {
    match bytes {
        [0xff, 0xfe, rest @ ..] | rest @ [1..=0x7f, 0, ..] => utf16(rest, u16::from_le_bytes).map(Cow::Owned),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=0x7f, ..] => utf16(rest, u16::from_be_bytes).map(Cow::Owned),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => std::str::from_utf8(rest).map(Cow::Borrowed).map_err(|error| {
            Damage::after(&rest[..error.valid_up_to()], "the text is not UTF-8; save the file as UTF-8")
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Damage> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    let is_whole = char::decode_utf16(pairs.iter().copied().map(unit)).all(|next| next.map(|c| text.push(c)).is_ok());
    if is_whole && odd.is_empty() { Ok(text) } else { Err(Damage::after(text.as_bytes(), "the UTF-16 text is broken")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf8_and_utf16_are_read_with_or_without_a_bom() {
        let texts: [&[u8]; 6] = [b"{}", b"\xef\xbb\xbf{}", b"{\0}\0", b"\xff\xfe{\0}\0", b"\0{\0}", b"\xfe\xff\0{\0}"];
        for text in texts {
            assert_eq!(decode(text).unwrap(), "{}");
        }
    }

    #[test]
    fn broken_text_names_its_line() {
        assert_eq!(decode(b"{\n\n\xff").unwrap_err().line, 3);
        assert_eq!(decode(b"{\0\n\0}").unwrap_err().line, 2);
    }
}
