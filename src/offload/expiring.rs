//! The strings with deadlines that `OffloadCacheMemory` and `OffloadLockMemory` keep in the object itself.

use super::parts::{edit, element, list};
use super::time::{self, Seconds};
use crate::zend::{Array, ClassBuilder, Object, OwnedArray, Property, Zval};

/// Each is `[$value, $deadline]`.
const ENTRIES: Property = Property::new(0, "entries");
const VALUE: i64 = 0;
const DEADLINE: i64 = 1;
/// The size at which expired entries are next removed.
const SWEEP_AT: Property = Property::new(1, "sweep_at");
const SMALLEST_SWEEP: i64 = 64;

pub fn declare(class: ClassBuilder) -> ClassBuilder {
    class.private(ENTRIES, Zval::empty_array()).private(SWEEP_AT, SMALLEST_SWEEP)
}

/// Null when absent or expired.
pub fn get(this: &Object, key: &[u8]) -> Zval {
    let entry = this.get(ENTRIES).as_array().and_then(|entries| entries.get(key));
    entry.filter(is_live).map(|entry| element(&entry, VALUE)).into()
}

pub fn put(this: &Object, key: &[u8], value: Zval, ttl: Seconds) {
    let entry = list([value, (time::now() + ttl.duration().as_secs_f64()).into()]);
    let count = edit(this, ENTRIES, |entries| {
        entries.set(key, entry);
        entries.len().cast_signed() as i64
    });
    if count >= this.get(SWEEP_AT).as_int().unwrap_or(0) {
        sweep(this);
    }
}

/// False if there was no live entry.
pub fn remove(this: &Object, key: &[u8]) -> bool {
    let was_live = !get(this, key).is_null();
    edit(this, ENTRIES, |entries| entries.remove(key));
    was_live
}

fn sweep(this: &Object) {
    let all = this.get(ENTRIES);
    let mut live = OwnedArray::new();
    for (key, entry) in all.as_array().into_iter().flat_map(Array::iter).filter(|(_, entry)| is_live(entry)) {
        live.set(key.key_name(), entry);
    }
    this.set(SWEEP_AT, SMALLEST_SWEEP.max(live.len().cast_signed() as i64 * 2));
    this.set(ENTRIES, live);
}

fn is_live(entry: &Zval) -> bool {
    !time::has_come(&element(entry, DEADLINE))
}
