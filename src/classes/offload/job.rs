//! One run of a task, from its start until its result is stored and its lock given up.
//!
//! A job is a PHP object, so that it can be a deferred's callback and frees its lock when that is dropped unfinished.

use super::entry::{Content, Entry};
use super::place::Place;
use super::{deferred, lock, run};
use crate::offload::failures;
use crate::offload::options::Options;
use crate::offload::parts::{attempt, exactly};
use crate::offload::time::Seconds;
use crate::request;
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, Object, PhpResult, Property, Thrown, Zval, method, stack, throw, throw_object,
};

static CLASS: ClassCell = ClassCell::new();

/// Each level takes machine stack, of which a Fiber has room for about twice as many.
const MAX_NESTING: usize = 256;

/// Null once the job has ended.
const RUN: Property = Property::new(0, "run");
const CACHE: Property = Property::new(1, "cache");
const KEY: Property = Property::new(2, "key");
const OPTIONS: Property = Property::new(3, "options");
const LOCK: Property = Property::new(4, "lock");
const TOKEN: Property = Property::new(5, "token");
const IS_BACKGROUND: Property = Property::new(6, "is_background");
const PID: Property = Property::new(7, "pid");
/// Null unless the cache has given one, and it is still to be used.
const TICKET: Property = Property::new(8, "ticket");
/// The task threw, or called `setBad()`.
const HAS_FAILED: Property = Property::new(9, "has_failed");

pub struct Job(Zval);

pub fn register() {
    let methods = [
        method!("__invoke($data = null)", |call: &Call| Job(call.this().into())
            .complete(call.given(0).cloned().into())),
        method!("__destruct()", |call: &Call| Job(call.this().into()).end(false)),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\Internal\\OffloadJob", None, &methods).final_().not_serializable();
    let properties = [RUN, CACHE, KEY, OPTIONS, LOCK, TOKEN, IS_BACKGROUND, PID, TICKET, HAS_FAILED];
    CLASS.set(properties.into_iter().fold(class, |class, property| class.private(property, ())).finish());
}

impl Job {
    pub fn new(Place { cache, key }: Place, options: &Options) -> PhpResult<Self> {
        let job = Self(CLASS.get().instantiate()?);
        job.this().set(RUN, run::class().instantiate()?);
        job.this().set(CACHE, cache);
        job.this().set(KEY, key);
        job.this().set(OPTIONS, options.to_array());
        job.this().set(PID, i64::from(std::process::id()));
        Ok(job)
    }

    /// Takes the named lock for this job. None if somebody else owns it.
    pub fn with_lock(self, lock: Zval, name: &Zval, timeout: Seconds, is_background: bool) -> PhpResult<Option<Self>> {
        let Some(token) = lock::take(&lock, name, timeout)? else { return Ok(None) };
        self.this().set(LOCK, lock);
        self.this().set(TOKEN, token);
        self.this().set(IS_BACKGROUND, is_background);
        Ok(Some(self))
    }

    pub fn from_value(value: &Zval) -> Option<Self> {
        exactly(value, CLASS.get()).map(|_| Self(value.clone()))
    }

    pub fn id(&self) -> u32 {
        self.this().id()
    }

    /// Gives what the task returns: data, which has been stored, or a deferred, whose result will be.
    pub fn start(&self, task: &Zval) -> PhpResult {
        if stack::native_calls() > MAX_NESTING {
            return Err(
                self.fail(throw(Class::error(), format!("Tasks are nested more than {MAX_NESTING} calls deep")))
            );
        }
        self.this().set(TICKET, self.place().take_ticket().map_err(|thrown| self.fail(thrown))?.map(i64::from));
        let returned = task.call(&[self.this().get(RUN)]).map_err(|thrown| self.fail(thrown))?;
        if deferred::is_deferred(&returned) {
            request::current().offload.with(|state| state.defer_flight(self.id()));
            returned.call_method("then", std::slice::from_ref(&self.0)).map_err(|thrown| self.fail(thrown))?;
        } else {
            self.complete(returned.clone())?;
        }
        Ok(returned)
    }

    /// The data of what `start` gave.
    pub fn wait(&self, returned: Zval) -> PhpResult {
        if !deferred::is_deferred(&returned) {
            return Ok(returned);
        }
        let data = returned.call_method("wait", &[]).map_err(|thrown| self.fail(thrown))?;
        // For a deferred that calls back late, or never.
        self.complete(data.clone()).map(|()| data)
    }

    /// If the task has failed and there is a last good result, gives that and logs the failure.
    pub fn fall_back(&self, exception: Option<&Zval>) -> PhpResult<Option<Entry>> {
        if !self.this().get(HAS_FAILED).is_truthy() {
            return Ok(None);
        }
        let last_good = attempt(self.place().last_good(&Options::parse(&self.this().get(OPTIONS))?))?.flatten();
        if last_good.is_some() {
            failures::log_task(&self.this().get(KEY), exception.unwrap_or(&"it called setBad()".into()))?;
        }
        Ok(last_good)
    }

    fn complete(&self, data: Zval) -> PhpResult<()> {
        let run = self.this().replace(RUN, ());
        let Some(run) = exactly(&run, run::class()) else { return Ok(()) };
        let options = Options::parse(&self.this().get(OPTIONS))?;
        self.store(run, &options, data).map_err(|thrown| self.fail(thrown))?;
        self.end(self.is_background() && !options.background_release_lock)
    }

    fn store(&self, run: &Object, options: &Options, data: Zval) -> PhpResult<()> {
        let (fresh, stale) = run::ttls(run, options.ttl_fresh, options.ttl_stale)?;
        self.this().set(HAS_FAILED, run::is_bad(run));
        if !run::is_bad(run) && !(fresh + stale).is_zero() {
            let options = run::cache_options(run, options.cache_options.clone());
            if self.place().store(Content { data, fresh, stale, options }, self.ticket())? {
                self.this().set(TICKET, ());
            }
        }
        Ok(())
    }

    /// Passes the exception on. A background job keeps its lock, so that a failing source is left alone for a while.
    fn fail(&self, thrown: Thrown) -> Thrown {
        // Once the task has given its result, only the cache can have thrown.
        if !self.this().get(RUN).is_null() {
            self.this().set(HAS_FAILED, true);
        }
        match thrown.catch() {
            Ok(exception) => self.end(self.is_background()).map_or_else(|thrown| thrown, |()| throw_object(exception)),
            // No PHP code can run now, and shutdown functions may take long.
            Err(thrown) => {
                request::current().offload.with(|state| state.end_flight(self.id()));
                if self.is_in_own_process() {
                    lock::shared::release(&self.this().get(TOKEN));
                }
                thrown
            }
        }
    }

    /// A lock that fails to open is left to time out.
    pub fn end(&self, keeps_lock: bool) -> PhpResult<()> {
        request::current().offload.with(|state| state.end_flight(self.id()));
        self.this().set(RUN, ());
        let (token, ticket) = (self.this().replace(TOKEN, ()), self.ticket());
        self.this().set(TICKET, ());
        if !self.is_in_own_process() {
            return Ok(());
        }
        if let Some(ticket) = ticket {
            attempt(self.place().give_back_ticket(ticket))?;
        }
        if token.is_null() {
            return Ok(());
        }
        if keeps_lock {
            lock::shared::keep_past_request(&token);
        } else {
            attempt(lock::release(&self.this().get(LOCK), token))?;
        }
        Ok(())
    }

    fn place(&self) -> Place {
        Place { cache: self.this().get(CACHE), key: self.this().get(KEY) }
    }

    fn ticket(&self) -> Option<u32> {
        u32::try_from(self.this().get(TICKET).as_int()?).ok()
    }

    fn is_background(&self) -> bool {
        self.this().get(IS_BACKGROUND).is_truthy()
    }

    /// A forked child has its parent's jobs, but not their locks and tickets.
    fn is_in_own_process(&self) -> bool {
        self.this().get(PID).as_int() == Some(std::process::id().into())
    }

    fn this(&self) -> &Object {
        self.0.as_object().expect("a job is an object")
    }
}

impl From<Job> for Zval {
    fn from(job: Job) -> Self {
        job.0
    }
}
