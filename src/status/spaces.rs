//! The key spaces that hold users' entries, by the names that `Status` gives them.

use std::borrow::Cow;
use std::collections::BTreeSet;

use zm_store::{Listed, Space, SpaceStats, Stats, Store};

use crate::origin;
use crate::space;
use crate::table::flushed;

pub const PUBLIC_SPACES: [(Space, &str); 6] = [
    (space::LIGHT, "light_cache"),
    (space::WORKER, "worker_cache"),
    (space::POOL, "pools"),
    (space::OFFLOAD, "offload"),
    (space::APCU, "apcu"),
    (space::ORIGIN, "origin"),
];

/// A program that uses neither APCu's functions nor a Redis origin does not hear of their spaces.
pub fn shown(stats: &Stats) -> impl Iterator<Item = (Space, &'static str, SpaceStats)> {
    let is_shown = |space: Space, used: &SpaceStats| {
        let is_used = used.entries + used.hits + used.misses != 0;
        match space {
            space::APCU => is_used || stats.expunges != 0,
            space::ORIGIN => is_used,
            _ => true,
        }
    };
    let all = PUBLIC_SPACES.into_iter().map(|(space, name)| (space, name, stats.spaces[space.index()]));
    all.filter(move |(space, _, used)| is_shown(*space, used))
}

/// An origin's copies lie under a namespace with their generation, of which an operator need not know.
pub fn shown_namespace(space: Space, stored: &[u8]) -> &[u8] {
    if space == space::ORIGIN { origin::names::without_generation(stored) } else { stored }
}

pub fn stored_namespace<'a>(store: &'static Store, space: Space, shown: &'a [u8]) -> Cow<'a, [u8]> {
    if space == space::ORIGIN { origin::current_namespace(store, shown).into() } else { shown.into() }
}

/// Removes all that is dead, so that the counters are those of the live entries.
pub fn tidy(store: &'static Store) {
    let mut namespaces = BTreeSet::new();
    store.list(space::ORIGIN, |copy| {
        if !namespaces.contains(copy.namespace) {
            namespaces.insert(copy.namespace.to_vec());
        }
    });
    namespaces
        .retain(|stored| stored_namespace(store, space::ORIGIN, shown_namespace(space::ORIGIN, stored)) != *stored);
    if !namespaces.is_empty() {
        let _ = store.remove_all(space::ORIGIN, |copy, _| namespaces.contains(copy.namespace));
    }
    store.tidy();
}

/// None for a copy that has been dropped or a record that has been cleared, which waits to give up its room.
pub fn shown_entry<'a>(store: &'static Store, space: Space, entry: Listed<'a>) -> Option<Listed<'a>> {
    let namespace = shown_namespace(space, entry.namespace);
    let is_live = space != space::ORIGIN || stored_namespace(store, space, namespace) == entry.namespace;
    (is_live && !flushed::is_listed_but_flushed(store, space, entry)).then_some(Listed { namespace, ..entry })
}
