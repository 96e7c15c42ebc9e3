//! `Aol\Offload\OffloadManager`

use super::arguments::{self, bytes};
use super::cache::{self, Reading};
use super::job::Job;
use super::manager_cache::{self, Place};
use super::options::{Options, SINGLE_FLIGHT, TTL_FRESH, TTL_STALE};
use super::parts::{is_a, overlaid, part};
use super::result::{self, Freshness};
use super::time::Seconds;
use super::{drain, flight, lock, shutdown};
use crate::zend::{Array, Call, Class, ClassBuilder, ClassCell, Object, OwnedArray, PhpResult, Property, Zval, method};

static CLASS: ClassCell = ClassCell::new();

const CACHE: Property = Property::new(0, "cache");
pub const LOCK: Property = Property::new(1, "lock");
pub const TASKS: Property = Property::new(2, "tasks");
const DEFAULT_OPTIONS: Property = Property::new(3, "default_options");
/// What the constructor put in `$default_options`. While that is still there, only the few given ones need parsing.
const INITIAL_OPTIONS: Property = Property::new(4, "initial_options");
const GIVEN_OPTIONS: Property = Property::new(5, "given_options");

const CONSTRUCT: &str = "__construct(?Aol\\Offload\\Cache\\OffloadCacheInterface $cache = null, \
    ?Aol\\Offload\\Lock\\OffloadLockInterface $lock = null, array $default_options = [])";

pub fn register() {
    let methods = [
        method!("fetch($key, callable $repopulate, $options = [])", fetch_with_options),
        method!("fetchCached($key, $ttl_fresh, callable $repopulate, $options = [])", fetch_cached),
        method!("queue($key, callable $task, $options = [])", queue),
        method!("queueCached($key, $ttl_fresh, callable $task, $options = [])", queue_cached),
        method!("getCache()", |call: &Call| part(call.this(), CACHE)),
        method!("hasWork()", |call: &Call| Ok(call.this().get(TASKS).as_array().is_some_and(|tasks| tasks.len() > 0))),
        method!("drain()", |call: &Call| drain::drain(call.this())),
    ];
    let interface = ClassBuilder::interface("Aol\\Offload\\OffloadManagerInterface", &super::declared(&methods));
    let constant = |class: ClassBuilder, name: &str| class.constant(&format!("OPTION_{}", name.to_uppercase()), name);
    let interface = Options::NAMES.into_iter().fold(interface, constant).finish();

    let own =
        [method!(CONSTRUCT, construct), method!("drainOnShutdown()", |call: &Call| shutdown::enlist(call.this()))];
    let class = ClassBuilder::class("Aol\\Offload\\OffloadManager", None, &[&own[..], &methods].concat());
    let class = class.implements(interface).protected(CACHE, ()).protected(LOCK, ());
    let class = class.protected(TASKS, Zval::empty_array()).protected(DEFAULT_OPTIONS, Zval::empty_array());
    CLASS.set(class.private(INITIAL_OPTIONS, ()).private(GIVEN_OPTIONS, ()).finish());
}

fn construct(call: &Call) -> PhpResult<()> {
    let this = call.this();
    let given_or = |index, interface, shared: Class| {
        call.object_or_null(index, interface)?.map_or_else(|| shared.instantiate(), |given| Ok(given.into()))
    };
    let base = given_or(0, cache::interface(), cache::shared::class())?;
    let lock = given_or(1, lock::interface(), lock::shared::class())?;
    // A subclass may have declared defaults of its own.
    let mut given = overlaid(this.get(DEFAULT_OPTIONS), call.optional(2, Call::array)?);
    if given.get(SINGLE_FLIGHT).unwrap_or_default().is_null() {
        given.set(SINGLE_FLIGHT, is_a(&lock, lock::shared::class()));
    }
    let given = Zval::from(given);
    let options = Options::parse(&given)?;
    this.set(CACHE, manager_cache::new(base, options.namespace.clone())?);
    this.set(LOCK, lock);
    this.set(DEFAULT_OPTIONS, overlaid(given.clone(), options.to_array().as_array()));
    this.set(INITIAL_OPTIONS, this.get(DEFAULT_OPTIONS));
    this.set(GIVEN_OPTIONS, given);
    Ok(())
}

#[inline(always)]
fn default_options(this: &Object) -> PhpResult<Options> {
    let current = this.get(DEFAULT_OPTIONS);
    let address = |options: &Zval| options.as_array().map(Array::raw);
    let is_initial = address(&current).is_some_and(|current| address(&this.get(INITIAL_OPTIONS)) == Some(current));
    Options::parse(&if is_initial { this.get(GIVEN_OPTIONS) } else { current })
}

/// A key with its task: what one call asks for.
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
        given.map(|given| options.apply(given)).transpose()?;
        let mut place = Place { cache: part(manager, CACHE)?, key: key.clone() };
        if bytes(&options.namespace) != bytes(&usual_namespace) {
            place = place.in_namespace(&options.namespace)?;
        }
        Ok(Self { manager, key, task, options, place })
    }

    #[inline]
    pub fn read(&self, reading: Reading) -> PhpResult<(Zval, Freshness)> {
        let result = self.place.get(&self.options.cache_options, reading)?;
        result::freshness(&result).map(|freshness| (result, freshness))
    }

    /// Runs the task now, and gives its result.
    pub fn run(&self, job: Job) -> PhpResult {
        result::computed(job.start(self.task)?, job)
    }
}

fn fetch_with_options(call: &Call) -> PhpResult {
    let (key, task, given) = (arguments::text(call, 0)?, call.callable(1)?, arguments::loose_options(call, 2)?);
    fetch(&Request::new(call.this(), key, task, given)?, given)
}

fn fetch_cached(call: &Call) -> PhpResult {
    if call.this().class() != CLASS.get() {
        return call.this().call("fetch", &with_ttl_as_option(call)?);
    }
    let (key, ttl_fresh) = (arguments::text(call, 0)?, Seconds::parse(call.value(1), "$ttl_fresh")?);
    let (task, given) = (call.callable(2)?, arguments::loose_options(call, 3)?);
    let mut request = Request::new(call.this(), key, task, given)?;
    request.options.ttl_fresh = ttl_fresh;
    fetch(&request, given)
}

#[inline(always)]
fn fetch(request: &Request, given: Option<&Array>) -> PhpResult {
    let options = &request.options;
    if options.force || !options.uses_cache() {
        return request.run(Job::new(request)?);
    }
    match request.read(Reading::First)? {
        (fresh, Freshness::Fresh) => Ok(fresh),
        (stale, Freshness::Stale) if options.background => queue_refresh(request, given, &stale).map(|_| stale),
        (found, freshness) if options.single_flight => {
            flight::fetch(request, (freshness == Freshness::Stale).then_some(found))
        }
        _ => request.run(Job::new(request)?),
    }
}

/// Goes through `queue()`, which a subclass may have overridden.
#[inline(never)]
fn queue_refresh(request: &Request, given: Option<&Array>, stale: &Zval) -> PhpResult {
    let mut options = overlaid(given.map(Zval::from).into(), request.options.to_array().as_array());
    options.set(drain::STALE_VERSION, result::version(stale));
    request.manager.call("queue", &[request.key.clone(), request.task.clone(), options.into()])
}

fn queue(call: &Call) -> PhpResult<()> {
    let (this, key, task) = (call.this(), arguments::text(call, 0)?, call.callable(1)?);
    let mut defaults = OwnedArray::from(this.get(DEFAULT_OPTIONS));
    defaults.set(TTL_FRESH, 0_i64);
    defaults.set(TTL_STALE, 0_i64);
    let given = overlaid(defaults.into(), arguments::loose_options(call, 2)?);
    drain::enqueue(&Request::new(this, key, task, Some(&given))?, given.into());
    Ok(())
}

fn queue_cached(call: &Call) -> PhpResult {
    call.this().call("queue", &with_ttl_as_option(call)?)
}

/// The arguments of `fetchCached()` or `queueCached()`, as `fetch()` and `queue()` take them.
fn with_ttl_as_option(call: &Call) -> PhpResult<[Zval; 3]> {
    Seconds::parse(call.value(1), "$ttl_fresh")?;
    let task = call.callable(2)?.clone();
    let mut options = OwnedArray::from(Zval::from(arguments::loose_options(call, 3)?));
    options.set(TTL_FRESH, call.value(1).clone());
    Ok([call.value(0).clone(), task, options.into()])
}
