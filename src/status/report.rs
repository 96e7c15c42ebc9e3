//! The figures that `Status` shows, each named and explained once.

use std::collections::BTreeMap;

use zm_store::{Space, SpaceStats, Stats, Store, now_ms};

use super::advice;
use super::spaces::{self, PUBLIC_SPACES};
use crate::persistence;
use crate::space;
use crate::table::{self, refusals};

#[derive(Clone, Copy)]
pub struct Figure {
    pub name: &'static str,
    pub kind: Kind,
    pub meaning: &'static str,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Amount,
    Bytes,
    /// Only ever rises.
    Events,
}

pub type Row = Vec<(Figure, u64)>;

/// Rows with the same figures, by name.
pub struct Group {
    pub label: &'static str,
    pub rows: Vec<(Vec<u8>, Row)>,
}

pub struct Report {
    pub totals: Row,
    pub groups: Vec<Group>,
    /// When the APCu entries were last emptied to make room, if ever. None unless their space is shown.
    pub apcu: Option<LastExpunge>,
    pub last_save_time: Option<i64>,
    pub last_save_error: Option<String>,
    pub last_refusal: Option<refusals::LastRefusal>,
    /// Why there is no table.
    pub error: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct LastExpunge(pub Option<u64>);

const fn figure(name: &'static str, kind: Kind, meaning: &'static str) -> Figure {
    Figure { name, kind, meaning }
}

const ENTRIES: Figure = figure("entries", Kind::Amount, "Live entries");
const MEMORY: Figure = figure("memory", Kind::Bytes, "Memory taken by entries");
const HITS: Figure = figure("hits", Kind::Events, "Reads that found a value");
const MISSES: Figure = figure("misses", Kind::Events, "Reads that found none");
const EXPUNGES: Figure = figure("expunges", Kind::Events, "Times that all APCu entries went to make room");

impl Report {
    /// Exact, at the price of tidying and walking the table.
    pub fn gather() -> Self {
        let store = table::store().inspect(|store| spaces::tidy(store));
        let mut report = Self::from_counters();
        report.groups.push(Group { label: "namespace", rows: store.map_or_default(namespaces) });
        report
    }

    /// Takes the same time however many entries there are. What has expired counts until its room is needed.
    pub fn from_counters() -> Self {
        let store = table::store();
        // State that has expired is no reason for a warning.
        store.filter(|store| advice::is_full_of_state(&store.stats())).inspect(|store| store.tidy());
        let stats = store.map_or_else(Stats::default, Store::stats);
        let last_refusal = store.and_then(refusals::last);
        let space_row = |(_, name, SpaceStats { entries, bytes, hits, misses }): (Space, &str, SpaceStats)| {
            (name.into(), vec![(ENTRIES, entries), (MEMORY, bytes), (HITS, hits), (MISSES, misses)])
        };
        let saving = store.map_or_default(persistence::status);
        let shows_apcu = spaces::shown(&stats).any(|(space, ..)| space == space::APCU);
        let mut totals = totals(&stats);
        if shows_apcu {
            totals.push((EXPUNGES, stats.expunges));
        }
        Self {
            warnings: advice::warnings(store, &stats, last_refusal.as_ref(), now_ms() / 1000),
            last_refusal,
            totals,
            apcu: shows_apcu.then_some(LastExpunge(stats.last_expunge_time)),
            groups: vec![Group { label: "space", rows: spaces::shown(&stats).map(space_row).collect() }],
            last_save_time: saving.last_save,
            last_save_error: saving.last_error,
            error: table::shared().err(),
        }
    }
}

fn totals(stats: &Stats) -> Row {
    let sum = |column: fn(&SpaceStats) -> u64| {
        PUBLIC_SPACES.iter().map(|&(space, _)| column(&stats.spaces[space.index()])).sum()
    };
    let locks = Space::all().filter(|space| space.is_lock()).map(|space| stats.spaces[space.index()].entries).sum();
    vec![
        (figure("memory_total", Kind::Bytes, "The whole segment"), stats.total_bytes),
        (figure("memory_used", Kind::Bytes, "Memory in use, the index included"), stats.total_bytes - stats.free_bytes),
        (figure("memory_free", Kind::Bytes, "Memory left for entries"), stats.free_bytes),
        (figure("memory_held_back", Kind::Bytes, "Replaced values that requests still use"), stats.held_back_bytes),
        (
            figure("memory_images", Kind::Bytes, "Images of values that are read often"),
            stats.spaces[Space::IMAGE.index()].bytes,
        ),
        (ENTRIES, sum(|space| space.entries)),
        (HITS, sum(|space| space.hits)),
        (MISSES, sum(|space| space.misses)),
        (figure("evictions", Kind::Events, "Cache entries removed to make room"), stats.evictions),
        (figure("expirations", Kind::Events, "Entries removed after their deadline"), stats.expirations),
        (figure("failed_writes", Kind::Events, "Writes refused for a limit or for lack of room"), stats.failed_writes),
        (figure("recoveries", Kind::Events, "Repairs after a process died in a write"), stats.recoveries),
        (figure("locks", Kind::Amount, "Locks that are held"), locks),
        (figure("processes", Kind::Amount, "Processes that have a slot"), stats.processes),
        (figure("max_processes", Kind::Amount, "Slots for processes"), stats.max_processes),
    ]
}

fn namespaces(store: &Store) -> Vec<(Vec<u8>, Row)> {
    let mut sums = BTreeMap::<Vec<u8>, (u64, u64)>::new();
    store.list(space::POOL, |entry| {
        if let Some((entries, bytes)) = sums.get_mut(entry.namespace) {
            *entries += 1;
            *bytes += entry.bytes as u64;
        } else {
            sums.insert(entry.namespace.to_vec(), (1, entry.bytes as u64));
        }
    });
    sums.into_iter().map(|(name, (entries, bytes))| (name, vec![(ENTRIES, entries), (MEMORY, bytes)])).collect()
}
