//! Going to Redis for one namespace: who may go in an outage, and catching up with what the reply tells.

use std::time::{Duration, Instant};

use zm_store::clock;

use super::copies::{Copies, Permit, Trip};
use super::link::Link;
use super::progress::Progress;
use super::protocol::{self, Answer, Command};
use super::server::Origin;
use super::turn::{Turn, Turns};
use crate::redis::{DEFERRED, REST, is_timeout};
use crate::table;
use crate::table::refusals;
use crate::zend::{Object, PhpResult, Zval, runtime};

/// In an outage, a write waits so long for the worker that is trying again, which may be about to end it.
const WRITE_PATIENCE: Duration = Duration::from_millis(25);
/// In an outage, reads try again after `maxLag` or this, whichever is shorter.
const RETRY_US: u64 = 100_000;
/// One timeout may be a hiccup. After so many in a row, the machine does without Redis for a second.
const TIMEOUTS_BEFORE_REST: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The machine is to follow the log, and to keep what is fetched.
    Copying,
    Reading,
    Writing,
}

pub struct Outcome {
    pub results: Vec<Zval>,
    pub permits: Vec<Option<Permit>>,
}

pub struct Trips {
    pub origin: Origin,
    namespace: Zval,
    local_namespace: Zval,
    rests: bool,
}

impl Trips {
    pub fn of(owner: &Object, link: Link) -> PhpResult<Self> {
        Ok(Self {
            origin: link.origin(owner)?,
            namespace: owner.get(link.namespace()),
            local_namespace: owner.get(link.local_namespace()),
            rests: link.rests,
        })
    }

    /// None without a table.
    pub fn copies(&self) -> Option<Copies<'_>> {
        table::store().map(|store| Copies { store, namespace: self.local_name() })
    }

    /// None without a table.
    pub fn turns(&self) -> Option<Turns<'_>> {
        table::store().map(|store| Turns { store, namespace: self.local_name() })
    }

    /// As `exchange`, unless there is an outage and it is not for this worker to try again.
    pub fn exchange_in_turn(&self, purpose: Purpose, command: Command) -> PhpResult<Option<Outcome>> {
        let Some(_turn) = self.leave_to_go(purpose)? else { return Ok(None) };
        self.exchange(purpose, command)
    }

    /// Everybody has it, except in an outage.
    pub fn leave_to_go(&self, purpose: Purpose) -> PhpResult<Option<Turn<'_>>> {
        let Some(turns) = self.turns().filter(|turns| turns.is_in_outage()) else { return Ok(Some(Turn::default())) };
        let turn = if self.rests_after(TIMEOUTS_BEFORE_REST) {
            None
        } else if purpose == Purpose::Writing {
            turns.wait(WRITE_PATIENCE)?;
            if turns.is_in_outage() { turns.take() } else { Some(Turn::default()) }
        } else {
            self.turn_to_read(turns)
        };
        if turn.is_none() {
            self.note_outage(turns);
        }
        Ok(turn)
    }

    /// For a call that gives up because an earlier one has failed.
    pub fn note_outage(&self, turns: Turns) {
        self.origin.note_failure(turns.last_failure().as_ref().map_or("Redis has just failed", |last| &last.reason));
    }

    /// None if another has the turn, or the last failure was only a moment ago.
    pub fn turn_to_read<'a>(&self, turns: Turns<'a>) -> Option<Turn<'a>> {
        let pause = self.origin.max_lag_us().min(RETRY_US);
        if self.is_resting() || turns.last_failure().is_some_and(|last| last.age_us < pause) {
            None
        } else {
            turns.take()
        }
    }

    pub fn is_resting(&self) -> bool {
        self.rests_after(if self.rests { 1 } else { TIMEOUTS_BEFORE_REST })
    }

    fn rests_after(&self, timeouts: u8) -> bool {
        let last = self.turns().and_then(Turns::last_failure);
        last.is_some_and(|last| last.timeouts >= timeouts && Duration::from_micros(last.age_us) < REST)
    }

    /// Runs a command, and catches up with the changes that come with its reply. None if it failed or was refused.
    pub fn exchange(&self, purpose: Purpose, command: Command) -> PhpResult<Option<Outcome>> {
        let copies = self.copies().filter(|_| purpose != Purpose::Reading);
        let base = copies.map_or(Progress::UNKNOWN, Copies::progress);
        let sent_us = clock::steady_us();
        let Some(Answer { results, records, .. }) = self.send(&base.position, command)? else { return Ok(None) };
        // A script without a result has changed nothing. One that was refused may have done a part.
        let names = if results.as_ref().is_ok_and(Vec::is_empty) { &[] } else { command.names };
        let trip = Trip { base: &base, sent_us, records: &records, names, is_write: purpose == Purpose::Writing };
        let permits = copies.map(|copies| copies.catch_up(&trip)).transpose()?.unwrap_or_default();
        Ok(results.ok().map(|results| Outcome { results, permits }))
    }

    pub fn note_failure(&self, reason: &str, waited: Duration) {
        self.origin.note_failure(reason);
        if self.turns().is_none_or(|turns| turns.note_failure(reason, is_timeout(waited))) {
            self.log("cannot be used", reason);
        }
    }

    /// Only the log can tell why something failed.
    fn send(&self, position: &[u8], command: Command) -> PhpResult<Option<Answer>> {
        let namespace = self.namespace.as_bytes().unwrap_or_default();
        let start = Instant::now();
        let answer = match protocol::send(&self.origin, namespace, position, command)? {
            Ok(answer) => answer,
            // The other workers' clients are fine.
            Err(reason) if reason == DEFERRED => {
                self.origin.note_failure(&reason);
                self.log("was not asked", &reason);
                return Ok(None);
            }
            Err(reason) => {
                self.note_failure(&reason, start.elapsed());
                return Ok(None);
            }
        };
        if let Some(turns) = self.turns() {
            turns.note_success();
        }
        if let Err(reason) = &answer.results {
            self.origin.note_failure(reason);
            // What follows names the script, and would make each kind of call a cause of its own.
            let cause = reason.split(" script: ").next().unwrap_or(reason);
            refusals::note(&format!("the origin of \"{}\"", self.local_name().escape_ascii()), cause);
        }
        Ok(Some(answer))
    }

    fn log(&self, event: &str, reason: &str) {
        runtime::log(&format!("the origin of \"{}\" {event}: {reason}", self.local_name().escape_ascii()));
    }

    fn local_name(&self) -> &[u8] {
        self.local_namespace.as_bytes().unwrap_or_default()
    }
}
