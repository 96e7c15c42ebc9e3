//! `ZM\Cache\RedisOrigin`: a bound on staleness, and clients.

use crate::classes::exceptions::invalid_argument;
use crate::classes::redis_client::{DialectMemo, RedisClient, Reply, exception_as_refusal};
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, Object, OwnedArray, PhpResult, Property, Zval, method, stack, throw,
};

static CLASS: ClassCell = ClassCell::new();

const CLIENT: Property = Property::new(0, "client");
const MAX_LAG: Property = Property::new(1, "maxLagMicroseconds");
const DIALECT: Property = Property::new(2, "dialect");
/// The clients that the Closure has made and that no call is using, and the process that made them.
const IDLE: Property = Property::new(3, "idleClients");
const PROCESS: Property = Property::new(4, "process");
const CALLS: Property = Property::new(5, "callsUnderWay");

const DEFAULT_MAX_LAG: f64 = 0.1;
/// A year. Longer ones are cut to this, so that no sum overflows.
const LONGEST_MAX_LAG: f64 = 31_536_000.0;
/// A client or Closure that uses its own pool would otherwise overflow the machine's stack.
const MAX_NESTING: u8 = 32;

pub struct Origin(Zval);

pub fn register() {
    let methods = [method!("__construct(object $client, float $maxLag = 0.1)", construct)];
    let class = ClassBuilder::class("ZM\\Cache\\RedisOrigin", None, &methods).final_().not_serializable();
    let properties = [CLIENT, MAX_LAG, DIALECT, IDLE, PROCESS, CALLS];
    CLASS.set(properties.into_iter().fold(class, |class, property| class.private(property, ())).finish());
}

pub fn class() -> Class {
    CLASS.get()
}

fn construct(call: &Call) -> PhpResult<()> {
    let client = call.value(0).as_object().ok_or_else(|| call.type_error(0, "object"))?;
    let max_lag = call.optional(1, Call::float)?.unwrap_or(DEFAULT_MAX_LAG);
    if max_lag.is_nan() || max_lag < 0.0 {
        return Err(invalid_argument(format!("$maxLag must be 0 or more seconds, {max_lag} given")));
    }
    call.this().set(CLIENT, client);
    call.this().set(MAX_LAG, (max_lag.min(LONGEST_MAX_LAG) * 1e6) as i64);
    call.this().set(DIALECT, ());
    call.this().set(IDLE, ());
    Ok(())
}

impl Origin {
    /// None for anything but a `RedisOrigin` whose constructor has run.
    pub fn new(value: Zval) -> Option<Self> {
        let is_whole = |object: &Object| object.class() == class() && object.get(CLIENT).as_object().is_some();
        value.as_object().is_some_and(is_whole).then_some(Self(value))
    }

    fn this(&self) -> &Object {
        self.0.as_object().expect("`new` has checked it")
    }

    pub fn max_lag_us(&self) -> u64 {
        self.this().get(MAX_LAG).as_int().and_then(|lag| u64::try_from(lag).ok()).unwrap_or(0)
    }

    /// Runs a script. An `Exception` is a failure, and after any failure a client of the Closure's is not used again.
    pub fn eval<T>(
        &self,
        script: &str,
        keys: &[Zval],
        arguments: &[Zval],
        parse: impl FnOnce(&Zval) -> Reply<T>,
    ) -> PhpResult<Reply<T>> {
        let calls = || self.this().get(CALLS).as_int().unwrap_or(0);
        // Coroutines have many calls under way, but not on one stack.
        if calls() > MAX_NESTING.into() && stack::native_calls() > MAX_NESTING.into() {
            return Err(throw(Class::error(), "The client of a RedisOrigin must not use a pool on that origin"));
        }
        let given = self.this().get(CLIENT);
        let is_factory = given.as_object().map(Object::class) == Class::declared("Closure");
        let attempt = || {
            let client = if is_factory { self.take_idle().map_or_else(|| given.call(&[]), Ok)? } else { given.clone() };
            if client.as_object().is_none() {
                return Ok(Err(format!("the Closure returned {}, not a client", client.type_name())));
            }
            let memo = DialectMemo(self.this(), DIALECT);
            let reply = RedisClient::new(client.clone()).eval(script, keys, arguments, memo)?;
            let parsed = reply.and_then(|reply| parse(&reply));
            if is_factory && parsed.is_ok() {
                self.edit_idle(|idle| idle.push(client));
            }
            Ok(parsed)
        };
        self.this().set(CALLS, calls().saturating_add(1));
        let outcome = attempt();
        self.this().set(CALLS, calls().saturating_sub(1));
        exception_as_refusal(outcome)
    }

    /// A client serves one call at a time, since that call's Fiber or coroutine may be suspended inside it.
    /// A forked child must not use its parent's connections.
    fn take_idle(&self) -> Option<Zval> {
        let process = i64::from(std::process::id());
        if self.this().replace(PROCESS, process).as_int() != Some(process) {
            self.this().set(IDLE, ());
        }
        let mut taken = None;
        self.edit_idle(|idle| {
            let mut clients: Vec<_> = idle.values().collect();
            taken = clients.pop();
            *idle = clients.into_iter().collect();
        });
        taken
    }

    fn edit_idle(&self, edit: impl FnOnce(&mut OwnedArray)) {
        let mut idle = OwnedArray::from(self.this().replace(IDLE, ()));
        edit(&mut idle);
        self.this().set(IDLE, idle);
    }
}
