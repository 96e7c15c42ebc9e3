//! What one call of a manager asks for, and the manager's properties from which that is worked out.

use super::cache::Reading;
use super::entry;
use super::job::Job;
use super::place::{self, Place};
use super::result::{self, Freshness};
use crate::offload::arguments::bytes;
use crate::offload::failures;
use crate::offload::options::Options;
use crate::offload::parts::part;
use crate::zend::{Array, Object, PhpResult, Property, Thrown, Zval};

pub const CACHE: Property = Property::new(0, "cache");
pub const LOCK: Property = Property::new(1, "lock");
pub const TASKS: Property = Property::new(2, "tasks");
pub const DEFAULT_OPTIONS: Property = Property::new(3, "default_options");
/// What the constructor put in `$default_options`. While that is still there, only the few given ones need parsing.
pub const INITIAL_OPTIONS: Property = Property::new(4, "initial_options");
pub const GIVEN_OPTIONS: Property = Property::new(5, "given_options");

/// A key with its task.
pub struct Request<'a> {
    pub manager: &'a Object,
    pub key: Zval,
    pub task: &'a Zval,
    pub options: Options,
    pub place: Place,
}

impl<'a> Request<'a> {
    #[inline(always)]
    pub fn new(manager: &'a Object, key: Zval, task: &'a Zval, given: Option<&Array>) -> PhpResult<Self> {
        let mut options = default_options(manager)?;
        let usual_namespace = options.namespace.clone();
        if let Some(given) = given {
            options.apply(given)?;
        }
        let mut place = Place { cache: part(manager, CACHE)?, key: key.clone() };
        if bytes(&options.namespace) != bytes(&usual_namespace) {
            place = place.in_namespace(&options.namespace)?;
        }
        Ok(Self { manager, key, task, options, place })
    }

    #[inline]
    pub fn read(&self, reading: Reading) -> PhpResult<(Zval, Freshness)> {
        let result = match self.place.own_cache() {
            Some(cache) => {
                entry::read(cache, &self.place.key, place::lookup(&self.options, reading)).and_then(result::cached)
            }
            None => self.place.cache.call_method("get", &[self.place.key.clone(), self.options.cache_options.clone()]),
        };
        let result = result.or_else(|thrown| self.after_failed_read(thrown))?;
        result::freshness(&result).map(|freshness| (result, freshness))
    }

    #[cold]
    fn after_failed_read(&self, thrown: Thrown) -> PhpResult {
        if !self.options.stale_if_error {
            return Err(thrown);
        }
        failures::log("read", &failures::catch_exception(thrown)?)?;
        result::miss()
    }

    pub fn job(&self) -> PhpResult<Job> {
        Job::new(self.place.clone(), &self.options)
    }

    /// A job that owns the named lock. None if somebody else does.
    pub fn locked_job(&self, name: &Zval, is_background: bool) -> PhpResult<Option<Job>> {
        self.job()?.with_lock(part(self.manager, LOCK)?, name, self.options.background_timeout, is_background)
    }

    /// Runs the task now, and gives its result.
    pub fn run(&self, job: Job) -> PhpResult {
        let outcome = job.start(self.task);
        if self.options.stale_if_error { result::or_last_good(outcome, job) } else { result::computed(outcome?, job) }
    }
}

#[inline(always)]
fn default_options(this: &Object) -> PhpResult<Options> {
    let current = this.get(DEFAULT_OPTIONS);
    let address = |options: &Zval| options.as_array().map(Array::raw);
    let is_initial = address(&current).is_some_and(|current| address(&this.get(INITIAL_OPTIONS)) == Some(current));
    Options::parse(&if is_initial { this.get(GIVEN_OPTIONS) } else { current })
}
