//! `Aol\Offload\OffloadManager`

use super::cache::{self, Reading};
use super::request::{CACHE, DEFAULT_OPTIONS, GIVEN_OPTIONS, INITIAL_OPTIONS, LOCK, Request, TASKS};
use super::result::{self, Freshness};
use super::{drain, flight, lock, manager_cache, shutdown};
use crate::offload::arguments;
use crate::offload::options::{Options, SINGLE_FLIGHT, TTL_FRESH, TTL_STALE};
use crate::offload::parts::{declared, is_a, overlaid, part};
use crate::offload::time::Seconds;
use crate::zend::{Array, Call, Class, ClassBuilder, ClassCell, OwnedArray, PhpResult, Zval, method};

static CLASS: ClassCell = ClassCell::new();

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
    let interface = ClassBuilder::interface("Aol\\Offload\\OffloadManagerInterface", &declared(&methods));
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

fn fetch_with_options(call: &Call) -> PhpResult {
    let key = arguments::text(call, 0)?;
    let task = call.callable(1)?;
    let given = arguments::loose_options(call, 2)?;
    fetch(&Request::new(call.this(), key, task, given)?, given)
}

fn fetch_cached(call: &Call) -> PhpResult {
    if call.this().class() != CLASS.get() {
        return call.this().call("fetch", &with_ttl_as_option(call)?);
    }
    let key = arguments::text(call, 0)?;
    let ttl_fresh = Seconds::parse(call.value(1), "$ttl_fresh")?;
    let task = call.callable(2)?;
    let given = arguments::loose_options(call, 3)?;
    let mut request = Request::new(call.this(), key, task, given)?;
    request.options.ttl_fresh = ttl_fresh;
    fetch(&request, given)
}

#[inline(always)]
fn fetch(request: &Request, given: Option<&Array>) -> PhpResult {
    let options = &request.options;
    if options.force || !options.uses_cache() {
        return request.run(request.job()?);
    }
    match request.read(Reading::First)? {
        (fresh, Freshness::Fresh) => Ok(fresh),
        (stale, Freshness::Stale) if options.background => queue_refresh(request, given, &stale).map(|_| stale),
        (found, freshness) if options.single_flight => {
            flight::fetch(request, (freshness == Freshness::Stale).then_some(found))
        }
        _ => request.run(request.job()?),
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
    let this = call.this();
    let key = arguments::text(call, 0)?;
    let task = call.callable(1)?;
    let mut defaults = OwnedArray::from(this.get(DEFAULT_OPTIONS));
    defaults.set(TTL_FRESH, 0_i64);
    defaults.set(TTL_STALE, 0_i64);
    let given = overlaid(defaults.into(), arguments::loose_options(call, 2)?);
    drain::enqueue(&Request::new(this, key, task, Some(&given))?, given.into());
    shutdown::follow_up(this)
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
