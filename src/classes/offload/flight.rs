//! `single_flight`: on a miss one caller runs the task, and the others wait for its result.

use hashbrown::HashMap;

use super::arguments::bytes;
use super::cache::Reading;
use super::job::Job;
use super::lock;
use super::manager::{LOCK, Request};
use super::parts::{attempt, part};
use super::result::Freshness;
use crate::classes::wait;
use crate::zend::{Local, PhpResult, Str, Zval, stack};

/// Not the lock of background refreshes, whose back-off must not hold up callers that have nothing to show.
const LOCK_SUFFIX: &str = ":flight";

/// The tasks that others may be waiting for in this request, by job.
static FLIGHTS: Local<Option<HashMap<u32, Flight>>> = Local::new(None);

#[derive(Clone, Copy)]
struct Flight {
    name_hash: u64,
    coroutine: Option<i64>,
    fiber: usize,
    is_deferred: bool,
}

impl Flight {
    /// Whether `caller` could, by waiting, come to wait for itself. Sleeping stops all but other coroutines. That is
    /// harmless to a task for another key that called the sleeper: its waiters need the sleeper's result anyway.
    fn is_stalled_by(self, caller: Self) -> bool {
        let runs_on = self.coroutine.zip(caller.coroutine).is_some_and(|(own, callers)| own != callers);
        !runs_on && (self.name_hash == caller.name_hash || self.fiber != caller.fiber || self.is_deferred)
    }
}

/// With a `stale` result to fall back on, nobody waits.
#[inline(never)]
pub fn fetch(request: &Request, stale: Option<Zval>) -> PhpResult {
    let (lock, name) = (part(request.manager, LOCK)?, request.options.lock_name(&request.key, LOCK_SUFFIX));
    let (name_hash, coroutine) = (Str::hash_of(bytes(&name)), wait::coroutine()?);
    let caller = Flight { name_hash, coroutine, fiber: stack::fiber(), is_deferred: false };
    let is_enough = |freshness| freshness == Freshness::Fresh || (freshness == Freshness::Stale && stale.is_none());

    // A lock that is out of order costs only the saving.
    let leader = attempt(Job::locked(request, &name, false))?;
    if let Some(None) = leader {
        if let Some(stale) = stale {
            return Ok(stale);
        }
        if !FLIGHTS.with(|flights| flights.iter().flatten().any(|(_, flight)| flight.is_stalled_by(caller)))
            && let Some(found) = wait_for_leader(request, &lock, &name)?
        {
            return Ok(found);
        }
    }

    // A leader looks again too: the one before it may have finished since the miss.
    let leader = leader.flatten();
    if let Some(job) = &leader {
        FLIGHTS.with(|flights| flights.get_or_insert_default().insert(job.id(), caller));
    }
    match request.read(Reading::Again)? {
        (found, freshness) if is_enough(freshness) => leader.map_or(Ok(()), |job| job.end(false)).map(|()| found),
        _ => request.run(leader.map_or_else(|| Job::new(request), Ok)?),
    }
}

/// Not for the next one too: under load a failing task always has a next one. Gives a result that spares the wait.
fn wait_for_leader(request: &Request, lock: &Zval, name: &Zval) -> PhpResult<Option<Zval>> {
    let timeout = request.options.background_timeout;
    let holder = || attempt(lock::holder(lock, name, timeout)).map(Zval::from);
    let leader = holder()?;
    if leader.is_null() {
        return Ok(None);
    }
    // This may be the next leader already, and the result of the one before may be there.
    if let (found, Freshness::Fresh | Freshness::Stale) = request.read(Reading::Again)? {
        return Ok(Some(found));
    }
    wait::for_result(timeout.duration(), || Ok(!holder()?.is_identical(&leader))).map(|()| None)
}

pub fn note_deferred(job: &Job) {
    FLIGHTS.with(|flights| flights.as_mut()?.get_mut(&job.id()).map(|flight| flight.is_deferred = true));
}

pub fn note_end(job: &Job) {
    FLIGHTS.with(|flights| flights.as_mut()?.remove(&job.id()));
}

pub fn forget_all() {
    FLIGHTS.set(None);
}
