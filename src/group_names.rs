//! The names under which `GroupCache`'s entries and tokens are stored. Each has a `:` or an `@`, so none is a key of a PSR pool.

use sha2::{Digest, Sha256};

/// A name of this length or more is cut to it, and then ends in its hash.
const MAX_BYTES: usize = 1024;

pub const TOKEN_OF_ALL: &[u8] = b"@";

pub fn entry(group: &[u8], key: &[u8]) -> Vec<u8> {
    let mut name = Vec::with_capacity(group.len() + 1 + key.len());
    push_escaped(&mut name, group);
    name.push(b':');
    name.extend_from_slice(key);
    shortened(name)
}

pub fn token_of(group: &[u8]) -> Vec<u8> {
    let mut name = Vec::with_capacity(2 + group.len());
    name.extend_from_slice(b"@/");
    push_escaped(&mut name, group);
    shortened(name)
}

/// The name of the token of an entry's group. None for any other name, and for one that may have been cut.
pub fn token_for_entry(name: &[u8]) -> Option<Vec<u8>> {
    let escaped_group = &name[..name.iter().position(|&byte| byte == b':')?];
    (escaped_group.len() < MAX_BYTES / 2).then(|| [b"@/", escaped_group].concat())
}

/// The names of some entries, followed by those of the two tokens.
pub fn with_tokens(group: &[u8], keys: &[&[u8]]) -> Vec<Vec<u8>> {
    keys.iter().map(|key| entry(group, key)).chain([TOKEN_OF_ALL.to_vec(), token_of(group)]).collect()
}

/// Leaves no `:`, so the first one in an entry's name ends its group, and a token's name has none.
fn push_escaped(name: &mut Vec<u8>, group: &[u8]) {
    for &byte in group {
        match byte {
            b':' => name.extend_from_slice(b"%3A"),
            b'%' => name.extend_from_slice(b"%25"),
            _ => name.push(byte),
        }
    }
}

fn shortened(mut name: Vec<u8>) -> Vec<u8> {
    if name.len() >= MAX_BYTES {
        let digest = Sha256::digest(&name);
        name.truncate(MAX_BYTES - digest.len() - 1);
        name.push(b'@');
        name.extend_from_slice(&digest);
    }
    name
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn an_ordinary_name_is_readable() {
        assert_eq!(entry(b"options", b"1:alloptions"), b"options:1:alloptions");
        assert_eq!(token_of(b"options"), b"@/options");
        assert_eq!(token_for_entry(&entry(b"a:%", b"b:c")), Some(token_of(b"a:%")));
        assert_eq!(token_for_entry(&token_of(b"a:b")), None);
    }

    #[test]
    fn no_two_things_share_a_name() {
        let long = "x".repeat(2 * MAX_BYTES);
        let longer = format!("{long}y");
        let parts = ["", "a", ":", "a:", ":a", "%3A", "%", "@", "@/", "@/a", &long, &longer].map(str::as_bytes);
        let mut names = HashSet::from([TOKEN_OF_ALL.to_vec()]);
        for group in parts {
            assert!(names.insert(token_of(group)));
            for key in parts {
                assert!(names.insert(entry(group, key)));
            }
        }
        assert!(names.iter().all(|name| name.len() <= MAX_BYTES));
    }
}
