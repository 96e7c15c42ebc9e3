//! The classes that a serialized value needs. Without one of them PHP would hand back an incomplete object, not fail.

/// Each `O:`, `C:` and `E:` class name in the output of `serialize()`, with that letter. Ends early on anything else.
pub fn class_names(mut text: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        loop {
            match *text {
                [kind @ (b's' | b'O' | b'C' | b'E'), b':', ref rest @ ..] => {
                    let quoted;
                    (quoted, text) = counted(rest)?;
                    if kind == b'C' {
                        // What `Serializable::serialize` wrote can be anything.
                        text = counted(text.get(1..)?)?.1;
                    }
                    if kind != b's' {
                        return quoted.split(|&byte| byte == b':').next().map(|name| (kind, name));
                    }
                }
                _ => text = text.get(1..)?,
            }
        }
    })
}

/// Splits `5:"bytes"rest` into the bytes and the rest. The brackets can be any.
fn counted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (digits, rest) = text.split_at(text.iter().position(|&byte| byte == b':')?);
    let (bytes, rest) = rest.get(2..)?.split_at_checked(std::str::from_utf8(digits).ok()?.parse().ok()?)?;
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
