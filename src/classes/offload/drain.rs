//! The manager's queue. Each task is `[$key, $task, $options]`, and an exclusive one is filed under its lock's name.

use super::cache::Reading;
use super::exceptions;
use super::job::Job;
use super::request::{Request, TASKS};
use super::result::{self, Freshness};
use crate::offload::arguments::bytes;
use crate::offload::parts::{attempt, edit, element, elements, list};
use crate::zend::{Object, OwnedArray, PhpResult, Zval};

/// The option by which a refresh remembers the entry that it is to replace.
pub const STALE_VERSION: &str = "stale_since";
const LOCK_SUFFIX: &str = ":lock";

/// The elements of a task.
const KEY: i64 = 0;
const CALLABLE: i64 = 1;
const OPTIONS: i64 = 2;
/// Once it has started, these follow its key.
const JOB: i64 = 1;
const RETURNED: i64 = 2;

pub fn enqueue(request: &Request, options: Zval) {
    let task = list([request.key.clone(), request.task.clone(), options]);
    let name = request.options.lock_name(&request.key, LOCK_SUFFIX);
    let _replaced = edit(request.manager, TASKS, |tasks| {
        let replaced = tasks.get(bytes(&name));
        if request.options.exclusive {
            tasks.set(bytes(&name), task);
        } else {
            tasks.push(task);
        }
        replaced
    });
}

pub fn drain(manager: &Object) -> PhpResult {
    let tasks = manager.replace(TASKS, Zval::empty_array());
    let mut started = OwnedArray::new();
    let mut results = OwnedArray::new();
    let mut exceptions = OwnedArray::new();
    for task in elements(&tasks) {
        let key = element(&task, KEY);
        match start(manager, &task) {
            Ok(Some((job, returned))) => started.push(list([key, job.into(), returned])),
            Ok(None) => {}
            Err(thrown) => exceptions.set(bytes(&key), thrown.catch()?),
        }
    }
    for task in started.values() {
        let key = element(&task, KEY);
        match Job::from_value(&element(&task, JOB)).map(|job| job.wait(element(&task, RETURNED))).transpose() {
            Ok(data) => results.set(bytes(&key), data),
            Err(thrown) => exceptions.set(bytes(&key), thrown.catch()?),
        }
    }
    match exceptions.len() {
        0 => Ok(results.into()),
        failed => {
            let message = format!("{failed} of {} offloaded tasks failed", elements(&tasks).count());
            Err(exceptions::drain(message, exceptions.into(), results.into()))
        }
    }
}

/// None if the task is skipped.
fn start(manager: &Object, task: &Zval) -> PhpResult<Option<(Job, Zval)>> {
    let callable = element(task, CALLABLE);
    let given = element(task, OPTIONS);
    let request = Request::new(manager, element(task, KEY), &callable, given.as_array())?;
    let job = if request.options.exclusive {
        match request.locked_job(&request.options.lock_name(&request.key, LOCK_SUFFIX), true)? {
            Some(job) if is_refreshed(&request, &given)? => return job.end(false).map(|()| None),
            Some(job) => job,
            None => return Ok(None),
        }
    } else {
        request.job()?
    };
    job.start(&callable).map(|returned| Some((job, returned)))
}

/// Whether someone else has come and gone, lock and all, since this refresh was queued.
fn is_refreshed(request: &Request, given: &Zval) -> PhpResult<bool> {
    let Some(seen) =
        given.as_array().and_then(|given| given.get(STALE_VERSION)).filter(|_| request.place.is_built_in())
    else {
        return Ok(false);
    };
    Ok(attempt(request.read(Reading::Again))?
        .is_some_and(|(found, freshness)| freshness != Freshness::Miss && !result::version(&found).is_identical(&seen)))
}
