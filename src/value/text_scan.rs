//! What the output of `serialize()` needs before it can be read: its classes, and memory.

use super::packed::table_size;

/// What PHP takes for each part of a value, in bytes. `unserialize()` makes a map even of a list.
const STRING_HEAD: usize = 32;
const ARRAY_HEAD: usize = 56;
const ELEMENT: usize = 40;
const PROPERTY: usize = 16;

enum Part<'a> {
    String(&'a [u8]),
    Array(usize),
    /// With its letter, and the number of its properties.
    Class(u8, &'a [u8], usize),
}

/// Each `O:`, `C:` and `E:` class name, with that letter. Without one PHP would give an incomplete object, not fail.
pub fn class_names(text: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    parts(text).filter_map(|part| if let Part::Class(kind, name, _) = part { Some((kind, name)) } else { None })
}

/// About what the value takes. The names of an object's properties count as strings, which makes up for its head.
pub fn php_bytes(text: &[u8]) -> usize {
    let bytes = |part| match part {
        Part::String(string) => STRING_HEAD + string.len(),
        Part::Array(0) => 0,
        Part::Array(len) => ARRAY_HEAD + table_size(len) * ELEMENT,
        Part::Class(_, _, properties) => ARRAY_HEAD + properties * PROPERTY,
    };
    parts(text).map(bytes).sum()
}

/// Ends early where the text is damaged.
fn parts(mut text: &[u8]) -> impl Iterator<Item = Part<'_>> {
    std::iter::from_fn(move || {
        loop {
            match *text {
                [kind @ (b's' | b'O' | b'C' | b'E'), b':', ref rest @ ..] => {
                    let quoted;
                    (quoted, text) = counted(rest)?;
                    let mut properties = 0;
                    match kind {
                        b's' => return Some(Part::String(quoted)),
                        // What `Serializable::serialize` wrote can be anything.
                        b'C' => text = counted(text.get(1..)?)?.1,
                        b'O' => {
                            properties =
                                text.get(1..).and_then(number).map_or(0, |(count, rest)| count.min(rest.len()));
                        }
                        _ => {}
                    }
                    return quoted.split(|&byte| byte == b':').next().map(|name| Part::Class(kind, name, properties));
                }
                [b'a', b':', ref rest @ ..] => {
                    let len;
                    (len, text) = number(rest)?;
                    return (len <= text.len()).then_some(Part::Array(len));
                }
                _ => text = text.get(1..)?,
            }
        }
    })
}

/// Splits `5:rest` into the number and what starts with the colon.
fn number(text: &[u8]) -> Option<(usize, &[u8])> {
    let (digits, rest) = text.split_at(text.iter().position(|&byte| byte == b':')?);
    Some((std::str::from_utf8(digits).ok()?.parse().ok()?, rest))
}

/// Splits `5:"bytes"rest` into the bytes and the rest. The brackets can be any.
fn counted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (len, rest) = number(text)?;
    let (bytes, rest) = rest.get(2..)?.split_at_checked(len)?;
    Some((bytes, rest.get(1..)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> Vec<String> {
        let show = |(kind, name): (u8, &[u8])| format!("{} {}", char::from(kind), str::from_utf8(name).unwrap());
        class_names(text.as_bytes()).map(show).collect()
    }

    #[test]
    fn objects_are_found_at_any_depth() {
        assert_eq!(names(r#"a:2:{i:0;O:3:"A\B":1:{s:1:"p";O:1:"C":0:{}}i:1;r:2;}"#), [r"O A\B", "O C"]);
        assert_eq!(names("a:2:{i:0;d:0.5;i:1;N;}"), [""; 0]);
    }

    #[test]
    fn memory_is_estimated_from_arrays_and_strings() {
        assert_eq!(php_bytes(br#"a:2:{i:0;s:8:"a:99:{}!";i:1;R:2;}"#), 56 + 8 * 40 + 32 + 8);
        assert_eq!(php_bytes(b"a:18446744073709551615:{}"), 0);
    }

    #[test]
    fn an_enum_case_gives_its_class() {
        assert_eq!(names(r#"E:11:"Suit:Hearts";"#), ["E Suit"]);
    }

    #[test]
    fn a_string_that_looks_like_an_object_is_none() {
        assert_eq!(names(r#"a:2:{i:0;s:12:"O:1:"X":0:{}";i:1;O:1:"A":0:{}}"#), ["O A"]);
    }

    #[test]
    fn what_a_class_wrote_itself_is_passed_over() {
        assert_eq!(names(r#"a:2:{i:0;C:3:"Own":12:{O:1:"X":0:{}}i:1;O:1:"A":0:{}}"#), ["C Own", "O A"]);
    }

    #[test]
    fn a_damaged_text_ends_the_list() {
        assert_eq!(names(r#"O:1:"A":1:{s:1:"p";O:9:"Cut"#), ["O A"]);
        for text in ["", "O:", "O:1:", r#"O:x:"A":0:{}"#, r#"O:99999999999999999999:"A":0:{}"#, r#"C:1:"A":5:{x}"#] {
            assert!(names(text).is_empty(), "{text}");
        }
    }
}
