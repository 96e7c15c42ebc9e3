//! How a delete or a set wins over a task that began before it, in the table.
//!
//! A task takes a numbered *ticket* for its key as it begins, and its result is stored only while that is good. The
//! key's record has the range of good tickets. A delete or a set removes the record before it changes the entry, and a
//! task that stores its result first drops the earlier tickets from the range. A new range starts at a random number,
//! so that no old ticket is good again. `origin/tickets.rs` does the same in Redis.

use zm_store::{Body, Change, Current, Deadline, Key, Store, Value, WriteError};

use crate::origin::TICKET_SECONDS;
use crate::space;
use crate::value::stored;

const NAMESPACE: &[u8] = b"offload tickets";

#[derive(Clone, Copy)]
struct Range {
    last: u32,
    /// So many tickets before the last are good too.
    earlier: u16,
    /// The tasks that have not ended, with a good ticket or not. The last to end removes the record.
    running: u16,
}

/// The tickets for one entry. Entries with one hash share them, which at worst keeps a result from being stored.
pub struct Tickets<'a> {
    store: &'a Store,
    entry: &'a Key<'a>,
    name: [u8; 4],
}

impl<'a> Tickets<'a> {
    pub fn of(store: &'a Store, entry: &'a Key<'a>) -> Self {
        Self { store, entry, name: entry.hash().to_ne_bytes() }
    }

    pub fn take(&self) -> Result<u32, WriteError> {
        let start = getrandom::u32().unwrap_or(0) / 2;
        self.store.change(&self.key(), |record| {
            let range = Range::in_record(record).map_or(Range { last: start, earlier: 0, running: 1 }, Range::longer);
            (range.put(), range.last)
        })
    }

    /// For before a delete or a set.
    #[inline]
    pub fn cancel_all(&self) {
        if self.store.find(&self.key()).is_some() {
            let _ = self.store.remove(&self.key());
        }
    }

    /// Writes the entry if the ticket is good, and tells whether it did. The ticket is given back then.
    pub fn redeem(&self, ticket: u32, value: Value, deadline: Deadline) -> Result<bool, WriteError> {
        self.store.change(&self.key(), |record| match Range::in_record(record) {
            Some(range) if range.has(ticket) => (Range { earlier: (range.last - ticket) as u16, ..range }.put(), ()),
            _ => (Change::Keep, ()),
        })?;
        // Under the entry's lock, so whoever cancels the ticket after this also changes the entry after us.
        let is_good = || self.store.find(&self.key()).is_some_and(|record| Range::of(record.word()).has(ticket));
        let put =
            |_: Option<Current>| if is_good() { (Change::Put(value, deadline), true) } else { (Change::Keep, false) };
        let is_stored = self.store.change(self.entry, put)?;
        if is_stored {
            self.give_back(ticket);
        }
        Ok(is_stored)
    }

    /// Removes the record if no running task has a good ticket.
    pub fn give_back(&self, ticket: u32) {
        let _ = self.store.change(&self.key(), |record| match Range::in_record(record) {
            Some(range) if !Range { earlier: u16::MAX, ..range }.has(ticket) => (Change::Keep, ()),
            Some(range) if range.running == 1 || (range.last == ticket && range.earlier == 0) => (Change::Remove, ()),
            Some(range) => (Range { running: range.running - 1, ..range }.put(), ()),
            None => (Change::Keep, ()),
        });
    }

    fn key(&self) -> Key<'_> {
        self.store.key_in(space::META, NAMESPACE, &self.name)
    }
}

impl Range {
    fn of(word: u64) -> Self {
        Self { last: (word >> 32) as u32, earlier: (word >> 16) as u16, running: word as u16 }
    }

    fn longer(self) -> Self {
        let (earlier, running) = (self.earlier.saturating_add(1), self.running.saturating_add(1));
        Self { last: self.last.wrapping_add(1), earlier, running }
    }

    fn in_record(record: Option<Current>) -> Option<Self> {
        if let Body::Word(word) = record?.value().body { Some(Self::of(word)) } else { None }
    }

    fn has(self, ticket: u32) -> bool {
        self.last.checked_sub(ticket).is_some_and(|age| age <= self.earlier.into())
    }

    fn put(self) -> Change<'static> {
        let word = i64::from(self.last) << 32 | i64::from(self.earlier) << 16 | i64::from(self.running);
        Change::Put(stored::int(word), Deadline::after_seconds(TICKET_SECONDS.into()))
    }
}
