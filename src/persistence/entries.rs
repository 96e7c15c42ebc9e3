//! From the table's entries to records and back. Needs no request, and works on any thread.

use anyhow::{Result, anyhow, ensure};
use zm_store::{Change, Deadline, Limit, Snapshot, Store, WriteError, clock};

use super::convert::{Buffer, Unsavable, tree_of};
use super::format::{Json, Limits, Record, Records};
use super::limits::SetBy;
use super::marks;
use crate::space;
use crate::value::stored;

pub const MAX_KEY_BYTES: usize = 64;
/// A small table is not a reason to refuse a modest file whole.
const MIN_SCALE_BYTES: usize = 16 << 20;

/// Generous enough for all that the table can hold.
pub fn limits(store: &Store) -> Limits {
    let scale = store.size().max(MIN_SCALE_BYTES);
    let weight = store.limit(Limit::ValueWeight) as usize;
    let weight = if weight == 0 { usize::MAX } else { weight };
    let weight_setting = SetBy::of(store, Limit::ValueWeight).setting(Limit::ValueWeight);
    Limits { file_bytes: scale * 4, keys: scale / 32, weight, weight_setting, elements: scale / 16 }
}

/// What the table has to save.
pub struct Collected {
    /// A skipped entry has only its mark here.
    pub records: Records,
    pub skipped: Vec<(String, Unsavable)>,
}

impl Collected {
    /// The records, with the last saved value of each skipped entry.
    pub fn completed_from(mut self, saved: &Records) -> Records {
        for (name, _) in self.skipped {
            let is_marked = self.records.contains_key(&name);
            let last = saved.get(&name).and_then(|last| Record { is_marked, ..last.clone() }.at(now()));
            self.records.extend(last.filter(|last| is_marked || last.deadline.is_some()).map(|last| (name, last)));
        }
        self.records
    }
}

/// Unix seconds.
pub fn now() -> i64 {
    (clock::now_ms() / 1000).cast_signed()
}

/// The marked keys and the entries with a deadline. Takes no lock.
pub fn collect(store: &Store) -> Result<Collected> {
    let mut names = Vec::new();
    let text = |name: &[u8]| String::from_utf8_lossy(name).into_owned();
    store.list(space::MARK, |mark| names.push((text(mark.name), true)));
    store.list(space::LIGHT, |entry| {
        if entry.deadline != Deadline::NEVER {
            names.push((text(entry.name), false));
        }
    });
    // Of a name that is there twice, the marked one comes first and stays.
    names.sort_unstable_by(|(name, is_marked), (other, is_other_marked)| {
        name.cmp(other).then(is_other_marked.cmp(is_marked))
    });
    names.dedup_by(|(later, _), (first, _)| later == first);

    let limits = limits(store);
    let mut records = Vec::with_capacity(names.len());
    let mut bytes = 0;
    let mut skipped = Vec::new();
    for (name, is_marked) in names {
        let snapshot = store.snapshot(&store.key(space::LIGHT, name.as_bytes()));
        let record = record_of(snapshot.as_ref(), is_marked, limits).unwrap_or_else(|cause| {
            skipped.push((name.clone(), cause));
            Record { is_marked, ..Record::default() }
        });
        bytes += record.value.as_ref().map_or(0, Json::len);
        check_size(bytes, limits)?;
        if is_marked || record.deadline.is_some() {
            records.push((name, record));
        }
    }
    Ok(Collected { records: records.into_iter().collect(), skipped })
}

pub fn check_size(bytes: usize, limits: Limits) -> Result<()> {
    ensure!(bytes <= limits.file_bytes, "it takes more than {} bytes; raise zm_cache.memory", limits.file_bytes);
    Ok(())
}

/// Whether the table has room for all of them.
pub fn would_fit(store: &Store, records: &Records) -> bool {
    let room = store.room_for_state() as usize;
    let limits = limits(store);
    let at_most =
        |(name, record): (&String, &Record)| 2 * (64 + name.len()) + 3 * record.value.as_ref().map_or(0, Json::len);
    let exactly = |(name, record): (&String, &Record)| {
        let size_in = |space, value| store.entry_bytes(&store.key(space, name.as_bytes()), &value);
        let Some(record) = record.clone().at(now()) else { return 0 };
        let tree = record.value.as_ref().and_then(|json| json.tree(limits).ok());
        let mark = if record.is_marked { size_in(space::MARK, stored::int(0)) } else { 0 };
        mark + tree.map_or(0, |tree| {
            store.entry_bytes(&store.key(space::LIGHT, name.as_bytes()), &Buffer::default().encode(&tree))
        })
    };
    records.iter().map(at_most).sum::<usize>() <= room || records.iter().map(exactly).sum::<usize>() <= room
}

/// Makes a key as `wanted`. False if its entry is no longer as in `seen`, unless that is to be overwritten.
pub fn adopt(
    store: &Store,
    name: &str,
    seen: Option<&Record>,
    wanted: Option<&Record>,
    overwrite: bool,
) -> Result<bool> {
    ensure!(name.len() <= MAX_KEY_BYTES && !name.contains('\0'), "a key has at most {MAX_KEY_BYTES} bytes, and no NUL");
    let key = store.key(space::LIGHT, name.as_bytes());
    let limits = limits(store);
    if wanted.is_some_and(|wanted| wanted.is_marked) {
        marks::mark(store, name.as_bytes())?;
    } else {
        marks::unmark(store, name.as_bytes())?;
    }
    // As in the framework, taking a key out of the file only ends its persistence.
    if wanted.is_none() && seen.is_none_or(|seen| seen.deadline.is_none()) {
        return Ok(true);
    }
    let snapshot = store.snapshot(&key);
    let found = record_of(snapshot.as_ref(), true, limits).unwrap_or_default();
    let is_as_seen = snapshot.is_none() && seen.is_none_or(|seen| seen.value.is_none())
        || seen.is_some_and(|seen| (&seen.value, seen.deadline) == (&found.value, found.deadline));
    if !is_as_seen && !overwrite {
        return Ok(false);
    }
    let tree = wanted.and_then(|wanted| wanted.value.as_ref()).map(|json| json.tree(limits)).transpose()?;
    let deadline = wanted.and_then(|wanted| wanted.deadline).map_or(Deadline::NEVER, Deadline::at_second);
    let mut buffer = Buffer::default();
    let change = tree.as_ref().map_or(Change::Remove, |tree| Change::Put(buffer.encode(tree), deadline));
    let changed = store.change(&key, |current| match (current, &snapshot) {
        (Some(current), Some(snapshot)) if current.matches(snapshot) => (change, true),
        (None, None) => (change, true),
        _ => (Change::Keep, false),
    });
    changed.map_err(|error| match error {
        WriteError::TooManyEntries(size) => {
            anyhow!(
                "the table is full at {size} entries; raise {}",
                SetBy::of(store, Limit::Entries).setting(Limit::Entries)
            )
        }
        _ => error.into(),
    })
}

/// What a failed `adopt` leaves of `seen`: it may have changed the mark.
pub fn with_present_mark(store: &Store, name: &str, seen: Option<Record>) -> Option<Record> {
    let is_marked = store.find(&store.key(space::MARK, name.as_bytes())).is_some();
    Some(Record { is_marked, ..seen.unwrap_or_default() }).filter(|record| is_marked || record.deadline.is_some())
}

fn record_of(snapshot: Option<&Snapshot>, is_marked: bool, limits: Limits) -> Result<Record, Unsavable> {
    let json = |snapshot| Ok::<_, Unsavable>(Json::of(&tree_of(snapshot, limits.elements)?, limits)?);
    let value = snapshot.map(json).transpose()?;
    Ok(Record { is_marked, deadline: snapshot.and_then(|snapshot| snapshot.deadline().unix_seconds()), value })
}
