//! What a namespace is called in Redis, and in the table.

use std::fmt::Write;

/// No other namespace of the copies' space begins like this.
const ABSENT: &[u8] = b"absent ";
const GENERATION_BYTES: usize = size_of::<u64>();

/// The start of a namespace's keys. They share a hash tag, so that a script can have them all on one node of a cluster.
pub(super) fn in_redis(namespace: &[u8]) -> String {
    format!("zm1:{{{}}}:", escaped(namespace))
}

/// What the machine knows a namespace by: `pool:app`, or `@NAME/pool:app` if the origin has a name.
pub(super) fn local(origin_name: &[u8], namespace: &[u8]) -> Vec<u8> {
    if origin_name.is_empty() {
        return namespace.to_vec();
    }
    [b"@", escaped(origin_name).as_bytes(), b"/", namespace].concat()
}

/// The namespace in the table that holds one generation of copies.
pub(super) fn with_generation(local: &[u8], generation: u64) -> Vec<u8> {
    [local, &generation.to_ne_bytes()].concat()
}

/// A namespace of the copies' space, as an operator knows it.
pub fn without_generation(stored: &[u8]) -> &[u8] {
    &stored[..stored.len().saturating_sub(GENERATION_BYTES)]
}

/// Where keys are noted that Redis does not have.
pub(super) fn absences_of(copies: &[u8]) -> Vec<u8> {
    [ABSENT, copies].concat()
}

/// The namespace that these copies or absences belong to.
pub(super) fn owner_of(shown: &[u8]) -> &[u8] {
    shown.strip_prefix(ABSENT).unwrap_or(shown)
}

fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() || b"._-:".contains(&byte) {
            text.push(byte.into());
        } else {
            let _ = write!(text, "%{byte:02X}");
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_namespace_can_end_its_hash_tag() {
        assert_eq!(in_redis(b"pool:my app}%"), "zm1:{pool:my%20app%7D%25}:");
    }

    #[test]
    fn names_and_namespaces_do_not_run_together() {
        assert_eq!(local(b"", b"pool:a"), b"pool:a");
        assert_eq!(local(b"db1", b"pool:a"), b"@db1/pool:a");
        assert_ne!(local(b"x/pool:y", b"pool:z"), local(b"x", b"pool:y/pool:z"));
    }

    #[test]
    fn a_stored_namespace_leads_back_to_its_owner() {
        let copies = with_generation(b"pool:a", 7);
        assert_eq!(without_generation(&copies), b"pool:a");
        assert_eq!(owner_of(without_generation(&absences_of(&copies))), b"pool:a");
    }
}
