//! `apcu_entry`: on a miss one caller runs the callback, and the others who want that key wait for its result.

use std::time::Duration;

use zm_store::{Deadline, Key, LockOwner, Store};

use crate::apcu::entries::{Entries, Existing};
use crate::leader::Lead;
use crate::request;
use crate::space;
use crate::wait;
use crate::zend::{Call, PhpResult, Thrown, Zval, throw_object};

/// Namespaces keep these locks apart from those of `SpinLock`, which have none.
const COMPUTING: &[u8] = b"apcu_entry";
/// Each is named after a request that waits inside a callback, and owned by the request that it waits for.
const WAITING: &[u8] = b"apcu_entry waits";

/// How the wait for a missing entry ended.
enum Turn<'a> {
    Found(Zval),
    Locked(Lead<'a>),
    /// There is no lock to be had, or waiting for it would never end.
    Unlocked,
}

pub fn entry(call: &Call) -> PhpResult {
    let name = call.php_string(0)?;
    let callback = call.callable(1)?;
    let ttl = call.optional(2, Call::int)?.unwrap_or(0);
    let run_callback = || callback.call(&[name.into()]);
    let Some(entries) = Entries::open() else { return run_callback() };
    if let Some(value) = entries.fetch(name)? {
        return Ok(value);
    }
    let compute = || {
        let value = run_callback()?;
        entries.save(name.bytes(), &value, ttl, Existing::Keep).map(|_| value)
    };
    let store = entries.store;
    let state = &request::current().apcu;
    let lock = store.key_in(space::SPIN_LOCK, COMPUTING, name.bytes());
    let lead = match wait_for_turn(entries, &lock)? {
        Turn::Found(value) => return Ok(value),
        Turn::Unlocked => return compute(),
        Turn::Locked(lead) => lead,
    };
    state.computing.with(|locks| locks.push(lock.hash()));
    // The owner before may have finished since the last look.
    let outcome = entries.peek(name.bytes()).and_then(|found| found.map_or_else(compute, Ok));
    // Releasing may have to wait, and so run PHP code. An exception is held back meanwhile.
    let outcome = outcome.map_err(Thrown::catch);
    state.computing.with(|locks| locks.retain(|&hash| hash != lock.hash()));
    lead.end()?;
    outcome.map_err(|caught| caught.map_or_else(|uncaught| uncaught, throw_object))
}

fn wait_for_turn<'a>(entries: Entries, lock: &Key<'a>) -> PhpResult<Turn<'a>> {
    let computing = &request::current().apcu.computing;
    let is_own = computing.with(|locks| locks.contains(&lock.hash()));
    let Some(waiter) = request::lock_owner().filter(|_| !is_own) else { return Ok(Turn::Unlocked) };
    let store = entries.store;
    let mut notice = WaitNotice { store, waiter, awaited: None };
    let mut turn = None;
    wait::for_result(Duration::MAX, || {
        turn = match (entries.peek(lock.name())?, store.owner_of(lock)) {
            (Some(value), _) => Some(Turn::Found(value)),
            (None, None) => match Lead::take(store, *lock, Deadline::NEVER) {
                Ok(lead) => lead.map(Turn::Locked),
                Err(_) => Some(Turn::Unlocked),
            },
            (None, Some(owner)) => {
                // Nobody waits for a request that holds no lock.
                let may_be_awaited = owner == waiter || computing.with(|locks| !locks.is_empty());
                (may_be_awaited && notice.could_wait_for_ever(owner)).then_some(Turn::Unlocked)
            }
        };
        Ok(turn.is_some())
    })?;
    Ok(turn.unwrap_or(Turn::Unlocked))
}

/// Tells other requests whom this one waits for, until it is dropped.
struct WaitNotice {
    store: &'static Store,
    waiter: LockOwner,
    awaited: Option<LockOwner>,
}

impl WaitNotice {
    /// True if `owner` waits for this request, directly or through others, or if they could not be told of this wait.
    fn could_wait_for_ever(&mut self, owner: LockOwner) -> bool {
        let store = self.store;
        if self.awaited != Some(owner) {
            self.withdraw();
            // Another coroutine's notice may be in the way. Its wait ends, and then this one's is posted.
            match with_notice_of(store, self.waiter, |key| store.acquire(key, owner, &[], Deadline::NEVER)) {
                Ok(is_posted) => self.awaited = is_posted.then_some(owner),
                Err(_) => return true,
            }
        }
        let mut chain = Vec::new();
        let mut next = Some(owner);
        while let Some(request) = next.filter(|request| !chain.contains(request)) {
            chain.push(request);
            next = with_notice_of(store, request, |key| store.owner_of(key));
        }
        chain.contains(&self.waiter)
    }

    fn withdraw(&mut self) {
        if let Some(awaited) = self.awaited.take() {
            let _ = with_notice_of(self.store, self.waiter, |key| self.store.release_owned_by(key, awaited));
        }
    }
}

impl Drop for WaitNotice {
    fn drop(&mut self) {
        self.withdraw();
    }
}

fn with_notice_of<T>(store: &Store, waiter: LockOwner, work: impl FnOnce(&Key) -> T) -> T {
    work(&store.key_in(space::SPIN_LOCK, WAITING, &waiter.to_bytes()))
}
