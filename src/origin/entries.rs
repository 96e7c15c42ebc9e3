//! The reads and writes of one namespace.

use zm_store::{Deadline, clock};

use super::copies::{Copies, Permit, Trip};
use super::format::Text;
use super::freshness::{self, Source};
use super::link::Link;
use super::names;
use super::progress::Progress;
use super::protocol::Command;
use super::scripts::{self, Script};
use super::trips::{Outcome, Purpose, Trips};
use crate::request;
use crate::space;
use crate::table;
use crate::zend::{Object, PhpResult, Zval};

/// Redis does nothing else while a script runs, so a larger batch is sent in parts.
pub const BATCH: usize = 256;
/// While a cluster moves a slot, a scan sees only the keys on one of two nodes. It then refuses a command with several
/// keys unless all of them exist, and this one never does.
const NO_ENTRY: &[u8] = b"\0no entry has this name";

pub struct Entries<'a> {
    owner: &'a Object,
    link: Link,
}

pub struct Write<'a> {
    pub name: &'a [u8],
    /// None deletes.
    pub content: Option<(Text, Deadline)>,
}

impl Write<'_> {
    /// A lifetime and a value, as the scripts take them.
    pub(super) fn arguments(&self) -> [Zval; 2] {
        match &self.content {
            Some((text, deadline)) => [lifetime(*deadline), text.0.clone()],
            None => ["0".into(), "-".into()],
        }
    }
}

pub struct Fetched {
    pub text: Text,
    pub deadline: Deadline,
}

impl<'a> Entries<'a> {
    #[inline(always)]
    pub fn of(owner: &'a Object, link: Link) -> Self {
        Self { owner, link }
    }

    #[inline(always)]
    pub fn read(&self, name: &[u8]) -> PhpResult<Option<Zval>> {
        let source = freshness::source(self.owner, self.link)?;
        if let Some(copy) = self.copy(source, name)? {
            return Ok(Some(copy));
        }
        self.fetch_one(source, name)
    }

    /// If Redis has to be asked, it reads `companions` too, so that it does not evict them as unused.
    pub fn read_many(&self, names: &[&[u8]], companions: &[&[u8]]) -> PhpResult<Vec<Option<Zval>>> {
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let source = freshness::source(self.owner, self.link)?;
        let mut values = names.iter().map(|name| self.copy(source, name)).collect::<PhpResult<Vec<_>>>()?;
        self.fetch_missing(source, names, companions, &mut values)?;
        Ok(values)
    }

    /// What this machine has copies of. It asks Redis only to confirm them.
    pub fn read_copies(&self, names: &[&[u8]]) -> PhpResult<Vec<Option<Zval>>> {
        let source = freshness::source(self.owner, self.link)?;
        names.iter().map(|name| self.copy(source, name)).collect()
    }

    /// Asks Redis, whatever copy there is.
    pub fn read_afresh(&self, name: &[u8]) -> PhpResult<Option<Zval>> {
        self.fetch_one(Source::Redis, name)
    }

    /// As `read_afresh`. If Redis does not answer, it gives a copy however long ago that was confirmed.
    pub fn read_or_recall(&self, name: &[u8]) -> PhpResult<Option<Zval>> {
        let mut value = [None];
        if self.fetch_missing(Source::Redis, &[name], &[], &mut value)? {
            return Ok(value[0].take());
        }
        self.trips()?.copies().map_or(Ok(None), |copies| copies.unconfirmed(name))
    }

    /// What Redis holds now for a few keys, to `swap` it. None if Redis does not answer.
    pub fn texts(&self, names: &[&[u8]]) -> PhpResult<Option<Vec<Option<Fetched>>>> {
        let sent_ms = clock::now_ms();
        let fetch = Command::new(scripts::FETCH, names, &[]);
        let Some(outcome) = self.trips()?.exchange_in_turn(Purpose::Reading, fetch)? else { return Ok(None) };
        let fetched = |[text, left]: &[Zval; 2]| {
            text.as_bytes().map(|_| Fetched { text: Text(text.clone()), deadline: deadline(sent_ms, left) })
        };
        Ok(Some(outcome.results.as_chunks().0.iter().map(fetched).collect()))
    }

    /// False if the entry is not as `expected`. None if Redis did not do it.
    pub fn swap(
        &self,
        name: &[u8],
        expected: Option<&Text>,
        text: Text,
        deadline: Deadline,
    ) -> PhpResult<Option<bool>> {
        let expected = expected.map_or_else(|| "".into(), |expected| expected.0.clone());
        let swapped = self.change(scripts::SWAP, &[name], &[lifetime(deadline), text.0, expected])?;
        Ok(swapped.map(|swapped| swapped == 1))
    }

    /// How many entries were deleted. None if Redis did not do it all.
    pub fn write(&self, writes: &[Write]) -> PhpResult<Option<i64>> {
        let mut deleted = 0;
        for batch in writes.chunks(BATCH) {
            let names: Vec<_> = batch.iter().map(|write| write.name).collect();
            let arguments: Vec<_> = batch.iter().flat_map(Write::arguments).collect();
            let Some(count) = self.change(scripts::WRITE, &names, &arguments)? else { return Ok(None) };
            deleted += count;
        }
        Ok(Some(deleted))
    }

    pub fn add(&self, name: &[u8], text: Text, deadline: Deadline) -> PhpResult<bool> {
        Ok(self.change(scripts::ADD, &[name], &[lifetime(deadline), text.0])?.is_some())
    }

    pub fn increment(&self, name: &[u8], by: i64, deadline: Deadline) -> PhpResult<Option<i64>> {
        self.change(scripts::INCREMENT, &[name], &[lifetime(deadline), by.to_string().into()])
    }

    pub fn touch(&self, name: &[u8], deadline: Deadline) -> PhpResult<bool> {
        Ok(self.change(scripts::TOUCH, &[name], &[lifetime(deadline)])?.is_some())
    }

    pub fn delete_if(&self, name: &[u8], expected: Text) -> PhpResult<bool> {
        Ok(self.change(scripts::DELETE_IF, &[name], &[expected.0])?.is_some())
    }

    pub fn clear(&self) -> PhpResult<bool> {
        let trips = self.trips()?;
        let Some(_turn) = trips.leave_to_go(Purpose::Writing)? else { return Ok(false) };
        let is_cleared = purge(&trips)?;
        if let Some(copies) = trips.copies() {
            copies.forget_all()?;
        }
        Ok(is_cleared)
    }

    #[inline(always)]
    fn copy(&self, source: Source, name: &[u8]) -> PhpResult<Option<Zval>> {
        let Some(store) = table::store() else { return Ok(None) };
        let Source::CopiesFirst = source else { return Ok(None) };
        let generation = self.owner.get(self.link.generation());
        let key = store.key_in(space::ORIGIN, generation.as_bytes().unwrap_or_default(), name);
        request::reader().fetch(store, &key)
    }

    #[inline(never)]
    fn fetch_one(&self, source: Source, name: &[u8]) -> PhpResult<Option<Zval>> {
        let mut value = [None];
        self.fetch_missing(source, &[name], &[], &mut value)?;
        Ok(value[0].take())
    }

    /// False if Redis did not answer.
    fn fetch_missing(
        &self,
        source: Source,
        names: &[&[u8]],
        companions: &[&[u8]],
        values: &mut [Option<Zval>],
    ) -> PhpResult<bool> {
        if source == Source::Nowhere {
            return Ok(false);
        }
        let trips = self.trips()?;
        let copies = trips.copies().filter(|_| trips.origin.max_lag_us() > 0);
        let purpose = if copies.is_some() { Purpose::Copying } else { Purpose::Reading };
        let mut missing: Vec<_> = names.iter().copied().zip(values).collect();
        missing.retain(|(_, value)| value.is_none());
        if let (Some(Copies { store, .. }), Source::CopiesFirst) = (copies, source) {
            let absences = names::absences_of(self.owner.get(self.link.generation()).as_bytes().unwrap_or_default());
            missing.retain(|(name, _)| store.find(&store.key_in(space::ORIGIN, &absences, name)).is_none());
        }
        for batch in missing.chunks_mut(BATCH) {
            let names: Vec<_> = batch.iter().map(|(name, _)| *name).collect();
            let sent_ms = clock::now_ms();
            let fetch = Command { companions, ..Command::new(scripts::FETCH, &names, &[]) };
            let Some(Outcome { results, permits }) = trips.exchange_in_turn(purpose, fetch)? else { return Ok(false) };
            for (index, ((name, value), [text, left])) in batch.iter_mut().zip(results.as_chunks().0).enumerate() {
                let leave = copies.zip(permits.get(index).copied().flatten());
                **value = restore(name, text, deadline(sent_ms, left), leave)?;
            }
        }
        Ok(true)
    }

    pub(super) fn drop_copies(&self, names: &[&[u8]]) -> PhpResult<()> {
        let trip = Trip { base: &Progress::UNKNOWN, sent_us: 0, records: &[], names, is_write: true };
        self.trips()?.copies().map(|copies| copies.catch_up(&trip)).transpose().map(drop)
    }

    /// The script's result. None if it has none, or failed.
    fn change(&self, script: Script, names: &[&[u8]], arguments: &[Zval]) -> PhpResult<Option<i64>> {
        Ok(self.run_change(Command::new(script, names, arguments))?.and_then(|result| Text(result).as_int()))
    }

    /// As `change`, for a result that need not be a number.
    pub(super) fn run_change(&self, command: Command) -> PhpResult<Option<Zval>> {
        let outcome = self.trips()?.exchange_in_turn(Purpose::Writing, command)?;
        Ok(outcome.and_then(|outcome| outcome.results.into_iter().next()))
    }

    pub(super) fn trips(&self) -> PhpResult<Trips> {
        Trips::of(self.owner, self.link)
    }
}

/// The value of what was fetched. With leave, a copy is kept of it, or of its absence.
fn restore(name: &[u8], text: &Zval, deadline: Deadline, leave: Option<(Copies, Permit)>) -> PhpResult<Option<Zval>> {
    let text = text.as_bytes().map(|_| Text(text.clone()));
    match (text, leave) {
        (Some(text), Some((copies, permit))) => {
            text.value_and_copy(|copy| copies.keep(name, Some((copy, deadline)), permit))
        }
        (Some(text), None) => text.value(),
        (None, Some((copies, permit))) => copies.keep(name, None, permit).map(|()| None),
        (None, None) => Ok(None),
    }
}

/// Deletes the namespace's entries in Redis. False if some may be left.
fn purge(trips: &Trips) -> PhpResult<bool> {
    let run = |script, names: &[&[u8]], arguments: &[Zval]| {
        trips.exchange(Purpose::Reading, Command::new(script, names, arguments))
    };
    let mut place = [Zval::from("0"), Zval::from("-")];
    loop {
        let Some(step) = run(scripts::SCAN, &[NO_ENTRY], &place)? else { return Ok(false) };
        let [cursor, server, found @ ..] = step.results.as_slice() else { return Ok(false) };
        let names: Vec<_> = found.iter().filter_map(Zval::as_bytes).collect();
        let is_last = cursor.as_bytes() == Some(b"0");
        // The log goes at the end in any case, since entries that Redis has evicted may have copies.
        if (is_last || !names.is_empty()) && run(scripts::PURGE, &names, &[])?.is_none() {
            return Ok(false);
        }
        if is_last {
            return Ok(true);
        }
        place = [cursor.clone(), server.clone()];
    }
}

/// As the scripts take it.
fn lifetime(deadline: Deadline) -> Zval {
    deadline.unix_ms().map_or_else(|| "-".into(), |at| at.saturating_sub(clock::now_ms()).to_string().into())
}

/// Counted from before the question, so that a copy never outlives its entry.
fn deadline(sent_ms: u64, left_ms: &Zval) -> Deadline {
    let left_ms = left_ms.as_int().and_then(|left| u64::try_from(left).ok());
    left_ms.map_or(Deadline::NEVER, |left| Deadline::at_ms(sent_ms.saturating_add(left)))
}
