//! Lists of keys and of locks. None takes a lock of the table.

use std::time::{Duration, Instant};

use zm_store::{Deadline, Listed, Space};

use crate::apcu::stamps;
use crate::classes::leases;
use crate::space;
use crate::status::spaces::{self, PUBLIC_SPACES};
use crate::table;
use crate::zend::{Call, OwnedArray, PhpResult, guarded};

/// A search that finds little gives its cursor back after this long.
const SCAN_TIME: Duration = Duration::from_millis(500);
const DEFAULT_LIMIT: usize = 100;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    namespace: Vec<u8>,
    name: Vec<u8>,
    deadline: Deadline,
    bytes: usize,
}

impl From<Listed<'_>> for Row {
    fn from(Listed { namespace, name, deadline, bytes, note }: Listed) -> Self {
        let deadline = if stamps::has_no_lifetime(note) { Deadline::NEVER } else { deadline };
        Self { namespace: namespace.into(), name: name.into(), deadline, bytes }
    }
}

impl Row {
    pub fn to_array(&self) -> OwnedArray {
        let mut row = OwnedArray::new();
        row.set("key", self.name.as_slice());
        row.set("namespace", self.namespace.as_slice());
        row.set("expires", self.deadline.unix_seconds());
        row.set("memory", self.bytes as u64);
        row
    }
}

/// For a `?string $namespace = null`, in which null means all.
pub fn namespace_filter(call: &Call, index: u32) -> PhpResult<impl Fn(&[u8]) -> bool> {
    let wanted = call.given(index).map(|_| call.string(index)).transpose()?;
    Ok(move |namespace: &[u8]| wanted.is_none_or(|wanted| wanted == namespace))
}

fn count_argument(call: &Call, index: u32, least: usize) -> PhpResult<Option<usize>> {
    let checked = |given| {
        let count = usize::try_from(given).ok().filter(|&count| count >= least);
        count.ok_or_else(|| call.value_error(index, &format!("must be greater than or equal to {least}")))
    };
    call.optional(index, Call::int)?.map(checked).transpose()
}

fn sorted(mut rows: Vec<Row>) -> PhpResult<OwnedArray> {
    rows.sort_unstable();
    guarded(|| rows.iter().map(Row::to_array).collect())
}

/// The space that the call's first argument names.
pub fn space_argument(call: &Call) -> PhpResult<Space> {
    let name = call.string(0)?;
    if let Some(&(space, _)) = PUBLIC_SPACES.iter().find(|(_, known)| known.as_bytes() == name) {
        return Ok(space);
    }
    let names = PUBLIC_SPACES.map(|(_, known)| known).join(", ");
    Err(call.value_error(0, &format!("must be one of {names}")))
}

pub fn keys(call: &Call) -> PhpResult<OwnedArray> {
    let space = space_argument(call)?;
    let mut rows = Vec::new();
    if let Some(store) = table::store() {
        store.list(space, |entry| rows.extend(spaces::shown_entry(store, space, entry).map(Row::from)));
    }
    sorted(rows)
}

pub fn scan(call: &Call) -> PhpResult<OwnedArray> {
    let space = space_argument(call)?;
    let cursor = count_argument(call, 1, 0)?.unwrap_or(0);
    let limit = count_argument(call, 2, 1)?.unwrap_or(DEFAULT_LIMIT);
    let part = call.optional(3, Call::string)?.unwrap_or_default();
    let is_meant = namespace_filter(call, 4)?;
    let mut rows = Vec::new();
    let end = Instant::now() + SCAN_TIME;
    let next = table::store().and_then(|store| {
        store.scan(space, cursor, |entry| {
            if let Some(entry) = spaces::shown_entry(store, space, entry)
                && is_meant(entry.namespace)
                && contains(entry.name, part)
            {
                rows.push(entry.into());
            }
            rows.len() < limit && Instant::now() < end
        })
    });
    let mut page = OwnedArray::new();
    page.set("entries", sorted(rows)?);
    page.set("cursor", next.map(|bucket| bucket as u64));
    Ok(page)
}

fn contains(name: &[u8], part: &[u8]) -> bool {
    part.is_empty() || name.windows(part.len()).any(|window| window.eq_ignore_ascii_case(part))
}

pub fn locks(call: &Call) -> PhpResult<OwnedArray> {
    let limit = count_argument(call, 0, 1)?.unwrap_or(DEFAULT_LIMIT);
    let Some(store) = table::store() else { return Ok(OwnedArray::new()) };
    let mut held = Vec::new();
    for (space, kind) in [(space::SPIN_LOCK, "spin_lock"), (space::OFFLOAD_LOCK, "offload")] {
        store.scan(space, 0, |lock| {
            let key = store.key_in(space, lock.namespace, lock.name);
            if let Some(owner) = store.owner_of(&key).filter(|_| held.len() < limit) {
                held.push(if let Some(namespace) = leases::namespace_of(lock.namespace) {
                    let name =
                        store.snapshot(&key).and_then(|lease| lease.value().token_of_nobody().map(<[u8]>::to_vec));
                    ("lease", Row::from(Listed { namespace, ..lock }), name)
                } else {
                    (
                        kind,
                        Row::from(lock),
                        store.thread_of(owner).map(|thread| format!("process {thread}").into_bytes()),
                    )
                });
            }
            held.len() < limit
        });
    }
    held.sort_unstable();
    let describe = |(kind, lock, owner): &(&str, Row, Option<Vec<u8>>)| {
        let mut row = lock.to_array();
        row.set("kind", *kind);
        row.set("owner", owner.as_deref());
        row
    };
    guarded(|| held.iter().map(describe).collect())
}
