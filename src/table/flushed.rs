//! Telling the store which of `GroupCache`'s records a clear has made dead. `groups/entries.rs` has the idea.

use zm_store::{Body, Listed, Space, Store, Value};

use crate::value::packed::{Packed, kind};
use crate::value::stored::tag;
use crate::{group_names, space};

/// A token that is gone never comes back, so a record that is dead once stays so.
pub fn is_flushed(space: Space, entry: Listed, value: Value, word_of: &dyn Fn(&[u8]) -> Option<u64>) -> bool {
    let record = (space == space::POOL).then(|| group_names::token_for_entry(entry.name)).flatten();
    record.zip(generation_in(value)).is_some_and(|(token, generation)| {
        let tokens = word_of(group_names::TOKEN_OF_ALL).zip(word_of(&token));
        tokens.is_none_or(|(of_all, of_group)| of_all ^ of_group != generation.cast_unsigned())
    })
}

/// As `is_flushed`, for an entry of a listing. Takes no lock, and copies only the start of a large value.
pub fn is_listed_but_flushed(store: &Store, space: Space, entry: Listed) -> bool {
    let find = |name| store.find(&store.key_in(space, entry.namespace, name));
    let Some(found) = (space == space::POOL && entry.name.contains(&b':')).then(|| find(entry.name)).flatten() else {
        return false;
    };
    let start = found.first_words::<8>().map(|words| bytemuck::cast_slice(&words).to_vec());
    let Some(start) = start.or_else(|| Some(found.snapshot()?.bytes().to_vec())) else { return false };
    let word_of = |name: &[u8]| Some(store.find(&store.key_in(space, entry.namespace, name))?.word());
    is_flushed(space, entry, Value { tag: found.tag(), body: Body::Bytes(&start) }, &word_of)
}

/// The first element of a record.
fn generation_in(value: Value) -> Option<i64> {
    let Body::Bytes(bytes) = value.body else { return None };
    match value.tag {
        tag::ARRAY | tag::GRAPH => {
            let mut input = Packed::open_unchecked(bytes, false).ok()?.value();
            input.token().ok().filter(|token| (token.kind, token.number) == (kind::LIST, 2))?;
            input.int().ok()
        }
        tag::SERIALIZED => {
            let digits = bytes.strip_prefix(b"a:2:{i:0;i:")?.split(|&byte| byte == b';').next()?;
            str::from_utf8(digits).ok()?.parse().ok()
        }
        _ => None,
    }
}
