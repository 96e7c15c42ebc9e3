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
