//! The reads and writes of one namespace: when the copies will do, and when to go to Redis.

use std::time::Duration;

use zm_store::{Deadline, Space, clock};

use super::copies::{Copies, Permit, Progress, Trip};
use super::format::Text;
use super::link::Link;
use super::protocol::{self, Answer, Command, Keys};
use super::turn::{Turn, Turns};
use crate::request;
use crate::table;
use crate::zend::{Object, PhpResult, Str, Zval, runtime};

/// Redis does nothing else while a script runs, so a larger batch is sent in parts.
const BATCH: usize = 256;
/// If the worker that confirms the copies has no answer in this time, the others take it for an outage.
const PATIENCE: Duration = Duration::from_secs(1);
/// In an outage, a write waits so long for the worker that is trying again, which may be about to end it.
const WRITE_PATIENCE: Duration = Duration::from_millis(25);
/// In an outage, reads try again after `maxLag` or this, whichever is shorter.
const RETRY_US: u64 = 100_000;

pub struct Entries<'a> {
    owner: &'a Object,
    link: Link,
    namespace: Zval,
}

pub struct Write<'a> {
    pub name: &'a [u8],
    /// None deletes.
    pub content: Option<(Text, Deadline)>,
}

/// Where a read gets its value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    CopiesFirst,
    Redis,
    Nowhere,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The machine is to follow the log, and to keep what is fetched.
    Copying,
    Reading,
    Writing,
}

struct Outcome {
    results: Vec<Zval>,
    permits: Vec<Option<Permit>>,
}

impl<'a> Entries<'a> {
    #[inline(always)]
    pub fn of(owner: &'a Object, link: Link) -> Self {
        Self { owner, link, namespace: link.namespace(owner) }
    }

    #[inline(always)]
    pub fn read(&self, name: &Str) -> PhpResult<Option<Zval>> {
        let source = self.source()?;
        if let Some(copy) = self.copy(source, name)? {
            return Ok(Some(copy));
        }
        let mut value = [None];
        self.fill(source, &[name], &mut value)?;
        Ok(value[0].take())
    }

    pub fn read_many(&self, names: &[&Str]) -> PhpResult<Vec<Option<Zval>>> {
        let source = if names.is_empty() { Source::Nowhere } else { self.source()? };
        let mut values = names.iter().map(|name| self.copy(source, name)).collect::<PhpResult<Vec<_>>>()?;
        self.fill(source, names, &mut values).map(|()| values)
    }

    /// Asks Redis, whatever copy there is.
    pub fn read_afresh(&self, name: &Str) -> PhpResult<Option<Zval>> {
        let mut value = [None];
        self.fill(Source::Redis, &[name], &mut value)?;
        Ok(value[0].take())
    }

    /// How many entries were deleted. None if Redis did not do it all.
    pub fn write(&self, writes: &[Write]) -> PhpResult<Option<i64>> {
        let mut deleted = 0;
        for batch in writes.chunks(BATCH) {
            let names: Vec<_> = batch.iter().map(|write| write.name).collect();
            let pair = |write: &Write| match &write.content {
                Some((text, deadline)) => [lifetime(*deadline), text.0.clone()],
                None => ["0".into(), "-".into()],
            };
            let arguments: Vec<_> = batch.iter().flat_map(pair).collect();
            let Some(count) = self.change(protocol::WRITE, &names, &arguments)? else { return Ok(None) };
            deleted += count.as_int().unwrap_or(0);
        }
        Ok(Some(deleted))
    }

    pub fn add(&self, name: &[u8], text: Text, deadline: Deadline) -> PhpResult<bool> {
        Ok(self.change(protocol::ADD, &[name], &[lifetime(deadline), text.0])?.is_some())
    }

    pub fn increment(&self, name: &[u8], by: i64, deadline: Deadline) -> PhpResult<Option<i64>> {
        let count = self.change(protocol::INCREMENT, &[name], &[lifetime(deadline), by.to_string().into()])?;
        Ok(count.map(|count| Text(count).value()).transpose()?.flatten().and_then(|count| count.as_int()))
    }

    pub fn touch(&self, name: &[u8], deadline: Deadline) -> PhpResult<bool> {
        Ok(self.change(protocol::TOUCH, &[name], &[lifetime(deadline)])?.is_some())
    }

    pub fn delete_if(&self, name: &[u8], expected: Text) -> PhpResult<bool> {
        Ok(self.change(protocol::DELETE_IF, &[name], &[expected.0])?.is_some())
    }

    pub fn clear(&self) -> PhpResult<bool> {
        let Some(_turn) = self.leave_to_go(Purpose::Writing)? else { return Ok(false) };
        let mut step = Some(vec![Zval::from("0"), Zval::from("-")]);
        while let Some(arguments) = &step {
            let answer = self.send(&[], Command { script: protocol::CLEAR, names: &[], arguments })?;
            step = answer.and_then(|answer| answer.results.ok()).filter(|results| results.len() == 2);
            if step.as_ref().is_some_and(|results| results[0].as_bytes() == Some(b"0")) {
                break;
            }
        }
        self.copies().map(|copies| copies.forget_all()).transpose()?;
        Ok(step.is_some())
    }

    #[inline(always)]
    fn source(&self) -> PhpResult<Source> {
        if self.link.is_trusted(self.owner) { Ok(Source::CopiesFirst) } else { self.confirm() }
    }

    /// Has the copies confirmed if that is due. It is due a little early, so that the others need not wait meanwhile.
    #[inline(never)]
    fn confirm(&self) -> PhpResult<Source> {
        let (start, max_lag) = (clock::steady_us(), self.link.origin(self.owner)?.max_lag_us());
        let (Some(copies), Some(turns), 1..) = (self.copies(), self.turns(), max_lag) else { return Ok(Source::Redis) };
        let is_confirmed_for = |span: u64| {
            let Some(confirmed) = copies.progress().confirmed_us() else { return false };
            self.link.trust_until(self.owner, confirmed + max_lag - max_lag / 10);
            start < confirmed + span
        };
        if is_confirmed_for(max_lag - max_lag / 10) {
            return Ok(Source::CopiesFirst);
        }
        let is_in_outage = turns.since_failure().is_some();
        let turn = if self.is_retry_due(turns)? { turns.take() } else { None };
        if turn.is_none() && !is_confirmed_for(max_lag) {
            if !is_in_outage && !turns.wait(PATIENCE)? {
                self.note_failure("another worker has had no answer for a second");
            }
            if turns.since_failure().is_some() {
                return Ok(Source::Nowhere);
            }
        }
        let ask = Command { script: protocol::FETCH, names: &[], arguments: &[] };
        let is_needed = turn.is_some() || !is_confirmed_for(max_lag);
        let has_failed = is_needed && self.exchange(Purpose::Copying, ask)?.is_none();
        Ok(match is_confirmed_for(max_lag) {
            true => Source::CopiesFirst,
            false if has_failed => Source::Nowhere,
            false => Source::Redis,
        })
    }

    #[inline(always)]
    fn copy(&self, source: Source, text: &Str) -> PhpResult<Option<Zval>> {
        if source != Source::CopiesFirst {
            return Ok(None);
        }
        let Some(store) = table::store() else { return Ok(None) };
        let key = store.key_in(Space::Origin, self.namespace.as_bytes().unwrap_or_default(), text.bytes());
        request::reader().fetch(store, &key)
    }

    /// Fetches the values that are still missing.
    #[inline(never)]
    fn fill(&self, source: Source, names: &[&Str], values: &mut [Option<Zval>]) -> PhpResult<()> {
        let copies = self.copies().filter(|_| source == Source::CopiesFirst);
        let is_absent = |name| copies.as_ref().is_some_and(|copies| copies.is_known_absent(name));
        let mut missing: Vec<_> = names.iter().map(|name| name.bytes()).zip(values).collect();
        missing.retain(|(name, value)| source != Source::Nowhere && value.is_none() && !is_absent(name));
        let purpose = if copies.is_some() { Purpose::Copying } else { Purpose::Reading };
        for batch in missing.chunks_mut(BATCH) {
            let (names, sent_ms) = (batch.iter().map(|(name, _)| *name).collect::<Vec<_>>(), clock::now_ms());
            let fetch = Command { script: protocol::FETCH, names: &names, arguments: &[] };
            let Some(Outcome { results, permits }) = self.exchange_in_turn(purpose, fetch)? else { break };
            for (index, ((name, value), [text, left])) in batch.iter_mut().zip(results.as_chunks().0).enumerate() {
                // From before the question, so that a copy never outlives its entry.
                let left = left.as_int().and_then(|left| u64::try_from(left).ok());
                let deadline = left.map_or(Deadline::NEVER, |left| Deadline::at_ms(sent_ms.saturating_add(left)));
                let text = text.as_bytes().map(|_| Text(text.clone()));
                **value = match (text, copies.as_ref().zip(permits.get(index).copied().flatten())) {
                    (Some(text), Some((copies, permit))) => {
                        text.value_and_copy(|copy| copies.keep(name, Some((copy, deadline)), permit))?
                    }
                    (Some(text), None) => text.value()?,
                    (None, Some((copies, permit))) => copies.keep(name, None, permit).map(|()| None)?,
                    (None, None) => None,
                };
            }
        }
        Ok(())
    }

    /// The script's first result. None if it has none, or failed.
    fn change(&self, script: &'static str, names: &[&[u8]], arguments: &[Zval]) -> PhpResult<Option<Zval>> {
        let outcome = self.exchange_in_turn(Purpose::Writing, Command { script, names, arguments })?;
        Ok(outcome.and_then(|outcome| outcome.results.into_iter().next()))
    }

    fn exchange_in_turn(&self, purpose: Purpose, command: Command) -> PhpResult<Option<Outcome>> {
        let Some(_turn) = self.leave_to_go(purpose)? else { return Ok(None) };
        self.exchange(purpose, command)
    }

    /// Everybody has it, except in an outage.
    fn leave_to_go(&self, purpose: Purpose) -> PhpResult<Option<Turn<'_>>> {
        let Some(turns) = self.turns().filter(|turns| turns.since_failure().is_some()) else {
            return Ok(Some(Turn::default()));
        };
        if purpose != Purpose::Writing {
            return Ok(if self.is_retry_due(turns)? { turns.take() } else { None });
        }
        turns.wait(WRITE_PATIENCE)?;
        Ok(if turns.since_failure().is_none() { Some(Turn::default()) } else { turns.take() })
    }

    fn is_retry_due(&self, turns: Turns) -> PhpResult<bool> {
        let pause = self.link.origin(self.owner)?.max_lag_us().min(RETRY_US);
        Ok(turns.since_failure().is_none_or(|since| since >= pause))
    }

    /// Runs a command, and catches up with the changes that come with its reply.
    fn exchange(&self, purpose: Purpose, command: Command) -> PhpResult<Option<Outcome>> {
        let copies = self.copies().filter(|_| purpose != Purpose::Reading);
        let (base, sent_us) = (copies.as_ref().map_or(Progress::UNKNOWN, Copies::progress), clock::steady_us());
        let Some(Answer { results, records }) = self.send(&base.position, command)? else { return Ok(None) };
        // A script without a result has changed nothing. One that was refused may have done a part.
        let names = if results.as_ref().is_ok_and(Vec::is_empty) { &[] } else { command.names };
        let trip = Trip { base: &base, sent_us, records: &records, names, is_write: purpose == Purpose::Writing };
        let permits = copies.map(|copies| copies.catch_up(&trip)).transpose()?.unwrap_or_default();
        Ok(results.ok().map(|results| Outcome { results, permits }))
    }

    /// Only the log can tell why something failed.
    fn send(&self, position: &[u8], command: Command) -> PhpResult<Option<Answer>> {
        let answer = protocol::send(&self.link.origin(self.owner)?, &Keys::of(self.name()), position, command)?;
        let Ok(answer) = answer.inspect_err(|reason| self.note_failure(reason)) else { return Ok(None) };
        if let Some(turns) = self.turns() {
            turns.note_success();
        }
        if let Err(reason) = &answer.results {
            runtime::log(&format!("the origin of \"{}\" has refused a command: {reason}", self.name().escape_ascii()));
        }
        Ok(Some(answer))
    }

    fn note_failure(&self, reason: &str) {
        if self.turns().is_none_or(Turns::note_failure) {
            runtime::log(&format!("the origin of \"{}\" cannot be used: {reason}", self.name().escape_ascii()));
        }
    }

    fn name(&self) -> &[u8] {
        self.namespace.as_bytes().unwrap_or_default()
    }

    fn copies(&self) -> Option<Copies<'_>> {
        table::store().map(|store| Copies::new(store, self.name()))
    }

    fn turns(&self) -> Option<Turns<'_>> {
        table::store().map(|store| Turns { store, namespace: self.name() })
    }
}

/// As the scripts take it.
fn lifetime(deadline: Deadline) -> Zval {
    deadline.unix_ms().map_or_else(|| "-".into(), |at| at.saturating_sub(clock::now_ms()).to_string().into())
}
