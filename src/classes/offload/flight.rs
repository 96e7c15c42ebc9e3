//! `single_flight`: on a miss one caller runs the task, and the others wait for its result.

use super::cache::Reading;
use super::lock;
use super::request::{LOCK, Request};
use super::result::Freshness;
use crate::leader;
use crate::offload::arguments::bytes;
use crate::offload::parts::{attempt, part};
use crate::request;
use crate::request::offload::Flight;
use crate::wait;
use crate::zend::{PhpResult, Str, Zval, stack};

/// Not the lock of background refreshes, whose back-off must not hold up callers that have nothing to show.
const LOCK_SUFFIX: &str = ":flight";

/// With a `stale` result to fall back on, nobody waits.
#[inline(never)]
pub fn fetch(request: &Request, stale: Option<Zval>) -> PhpResult {
    let lock = part(request.manager, LOCK)?;
    let name = request.options.lock_name(&request.key, LOCK_SUFFIX);
    let name_hash = Str::hash_of(bytes(&name));
    let coroutine = wait::coroutine()?;
    let caller = Flight { name_hash, coroutine, fiber: stack::fiber(), is_deferred: false };
    let is_enough = |freshness| freshness == Freshness::Fresh || (freshness == Freshness::Stale && stale.is_none());

    // A lock that is out of order costs only the saving.
    let leader = attempt(request.locked_job(&name, false))?;
    if let Some(None) = leader {
        if let Some(stale) = stale {
            return Ok(stale);
        }
        if !request::current().offload.with(|state| state.is_any_flight_stalled_by(caller))
            && let Some(found) = wait_for_leader(request, &lock, &name)?
        {
            return Ok(found);
        }
    }

    // A leader looks again too: the one before it may have finished since the miss.
    let leader = leader.flatten();
    if let Some(job) = &leader {
        request::current().offload.with(|state| state.begin_flight(job.id(), caller));
    }
    match request.read(Reading::Again)? {
        (found, freshness) if is_enough(freshness) => leader.map_or(Ok(()), |job| job.end(false)).map(|()| found),
        _ => request.run(leader.map_or_else(|| request.job(), Ok)?),
    }
}

/// Gives a result that spares the wait.
fn wait_for_leader(request: &Request, lock: &Zval, name: &Zval) -> PhpResult<Option<Zval>> {
    let timeout = request.options.background_timeout;
    let owner = || attempt(lock::owner(lock, name, timeout)).map(Option::flatten);
    let Some(first) = owner()? else { return Ok(None) };
    // This may be the next leader already, and the result of the one before may be there.
    if let (found, Freshness::Fresh | Freshness::Stale) = request.read(Reading::Again)? {
        return Ok(Some(found));
    }
    leader::wait_for(&first, timeout.duration(), owner)?;
    Ok(None)
}
