//! Reading many keys at once. A cold read waits for memory twice, for the bucket and then for the entry. A batch asks
//! for both well ahead of each read, so that the waits overlap.

use zm_store::{Key, Store};

/// So many reads lie between asking for a bucket and for its entry, and between that and reading it.
const DISTANCE: usize = 6;

/// The keys in order, each given when its memory has had time to arrive.
pub fn prefetching<'a, 'k>(store: &'a Store, keys: &'a [Key<'k>]) -> impl Iterator<Item = &'a Key<'k>> {
    for key in keys.iter().take(2 * DISTANCE) {
        store.prefetch(key);
    }
    for key in keys.iter().take(DISTANCE) {
        store.prefetch_entry(key);
    }
    keys.iter().enumerate().map(|(index, key)| {
        if let Some(ahead) = keys.get(index + 2 * DISTANCE) {
            store.prefetch(ahead);
        }
        if let Some(ahead) = keys.get(index + DISTANCE) {
            store.prefetch_entry(ahead);
        }
        key
    })
}
