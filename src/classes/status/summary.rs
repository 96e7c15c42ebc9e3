//! Entries by namespace and by size, from as much of the table as can be walked in a given time.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use hashbrown::HashMap;
use zm_store::{Space, Store};

use crate::status::spaces;
use crate::table;
use crate::zend::{Call, OwnedArray, PhpResult, guarded};

const DEFAULT_SECONDS: f64 = 0.5;
/// Reading the clock costs about as much as looking at an entry.
const ENTRIES_BETWEEN_CLOCK_READS: u64 = 16;
/// This makes an estimate good to a few percent.
const SMALLEST_SAMPLE: u64 = 2048;
/// A program can make a namespace for each of its users.
const MAX_NAMESPACES: usize = 100;

#[derive(Clone, Copy, Default)]
struct Sum {
    entries: u64,
    bytes: u64,
}

#[derive(Default)]
struct Summary {
    all: Sum,
    namespaces: HashMap<Vec<u8>, Sum>,
    /// By the power of two that the entries' sizes do not exceed.
    sizes: BTreeMap<usize, Sum>,
    /// The buckets that were seen and all of them, if time ran out. Keys lie by their hashes, so any part is a fair sample.
    sample: Option<(usize, usize)>,
}

pub fn summary(call: &Call) -> PhpResult<OwnedArray> {
    let seconds = call.float_or_null(0)?.unwrap_or(DEFAULT_SECONDS);
    if seconds.is_nan() || seconds < 0.0 {
        return Err(call.value_error(0, "must be greater than or equal to 0"));
    }
    let Some(store) = table::store() else { return Ok(OwnedArray::new()) };
    let allowed = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let start = Instant::now();
    let shown: Vec<_> = spaces::shown(&store.stats()).collect();
    // The small spaces go first, and leave the time that they do not need to the large ones.
    let mut by_size = shown.clone();
    by_size.sort_by_key(|(.., stats)| stats.entries);
    let mut summaries = BTreeMap::new();
    for (&(space, ..), left) in by_size.iter().zip((1..=by_size.len() as u32).rev()) {
        let share = allowed.saturating_sub(start.elapsed()) / left;
        summaries.insert(space, Summary::of(store, space, share));
    }
    guarded(|| {
        let mut result = OwnedArray::new();
        for (space, name, _) in &shown {
            result.set(name, summaries[space].to_array());
        }
        result
    })
}

impl Sum {
    fn add(&mut self, bytes: usize) {
        self.entries += 1;
        self.bytes += bytes as u64;
    }
}

impl Summary {
    fn of(store: &'static Store, space: Space, allowed: Duration) -> Self {
        let mut summary = Self::default();
        let (start, mut seen) = (Instant::now(), 0_u64);
        let rest = store.scan(space, 0, |entry| {
            if let Some(entry) = spaces::shown_entry(store, space, entry) {
                summary.all.add(entry.bytes);
                summary.namespaces.entry_ref(entry.namespace).or_default().add(entry.bytes);
                summary.sizes.entry(entry.bytes.next_power_of_two()).or_default().add(entry.bytes);
            }
            seen += 1;
            seen < SMALLEST_SAMPLE || !seen.is_multiple_of(ENTRIES_BETWEEN_CLOCK_READS) || start.elapsed() < allowed
        });
        summary.sample = rest.map(|buckets| (buckets, store.bucket_count())).filter(|(seen, all)| seen < all);
        summary
    }

    fn row(&self, sum: Sum) -> OwnedArray {
        let scaled =
            |seen: u64| self.sample.map_or(seen, |(part, all)| (u128::from(seen) * all as u128 / part as u128) as u64);
        let mut row = OwnedArray::new();
        row.set("entries", scaled(sum.entries));
        row.set("memory", scaled(sum.bytes));
        row
    }

    fn largest_namespaces<'a>(&'a self) -> Vec<(&'a Vec<u8>, &'a Sum)> {
        let mut namespaces: Vec<_> = self.namespaces.iter().collect();
        let order = |&(name, sum): &(&'a Vec<u8>, &Sum)| (Reverse(sum.bytes), name);
        if namespaces.len() > MAX_NAMESPACES {
            namespaces.select_nth_unstable_by_key(MAX_NAMESPACES, order);
            namespaces.truncate(MAX_NAMESPACES);
        }
        namespaces.sort_unstable_by_key(order);
        namespaces
    }

    fn to_array(&self) -> OwnedArray {
        let mut row = self.row(self.all);
        let mut namespaces = OwnedArray::new();
        let mut sizes = OwnedArray::new();
        for (name, &sum) in self.largest_namespaces() {
            namespaces.set(name, self.row(sum));
        }
        for (size, &sum) in &self.sizes {
            sizes.set(size.to_string(), self.row(sum));
        }
        row.set("estimated", self.sample.is_some());
        row.set("namespaces", namespaces);
        row.set("sizes", sizes);
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_largest_namespaces_are_kept_and_equal_ones_go_by_name() {
        let mut summary = Summary::default();
        for number in 0..2 * MAX_NAMESPACES {
            summary.namespaces.entry(format!("{number:03}").into_bytes()).or_default().add(number / 2);
        }
        let names: Vec<_> = summary.largest_namespaces().into_iter().map(|(name, _)| name.as_slice()).collect();
        assert_eq!(names.len(), MAX_NAMESPACES);
        assert_eq!(names[..3], [b"198", b"199", b"196"]);
    }
}
