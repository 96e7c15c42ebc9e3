//! The state of a `RedisOrigin`: a bound on staleness, a name, and clients.

use zm_store::clock;

use crate::redis::{Clients, RedisClient, Reply, exception_as_refusal};
use crate::zend::{Class, ClassBuilder, ClassCell, Object, PhpResult, Property, Zval, stack, throw};

static CLASS: ClassCell = ClassCell::new();

const CLIENT: Property = Property::new(0, "client");
const MAX_LAG: Property = Property::new(1, "maxLagMicroseconds");
const NAME: Property = Property::new(2, "name");
/// By the steady clock.
const SYNCED_AT: Property = Property::new(3, "syncedAt");
const IDLE: Property = Property::new(4, "idleClients");
const CALLS: Property = Property::new(5, "callsUnderWay");
/// Why a call has not reached Redis, or was refused, since this was last taken.
const FAILURE: Property = Property::new(6, "failure");
const CLIENTS: Clients = Clients { given: CLIENT, idle: IDLE };

/// A client or Closure that uses its own pool would otherwise overflow the machine's stack.
const MAX_NESTING: u8 = 32;

pub struct Origin(Zval);

pub fn class() -> Class {
    CLASS.get()
}

impl Origin {
    pub fn declare(class: ClassBuilder) {
        let properties = [CLIENT, MAX_LAG, NAME, SYNCED_AT, IDLE, CALLS, FAILURE];
        // A client, or the Closure that makes one, has a password.
        let class = class.not_dumpable();
        CLASS.set(properties.into_iter().fold(class, |class, property| class.private(property, ())).finish());
    }

    pub fn initialize(this: &Object, client: &Object, max_lag_us: i64, name: &[u8]) {
        this.set(CLIENT, client);
        this.set(MAX_LAG, max_lag_us);
        this.set(NAME, name);
        this.set(IDLE, ());
    }

    pub fn sync(this: &Object) {
        this.set(SYNCED_AT, clock::steady_us());
    }

    pub(super) fn take_failure(&self) -> Zval {
        self.this().replace(FAILURE, ())
    }

    pub(super) fn note_failure(&self, reason: &str) {
        self.this().set(FAILURE, reason);
    }

    pub(super) fn name_of(this: &Object) -> Zval {
        this.get(NAME)
    }

    /// None for anything but a `RedisOrigin` whose constructor has run.
    #[inline]
    pub(super) fn new(value: Zval) -> Option<Self> {
        let is_whole = |object: &Object| object.class() == class() && object.get(CLIENT).as_object().is_some();
        value.as_object().is_some_and(is_whole).then_some(Self(value))
    }

    pub(super) fn max_lag_us(&self) -> u64 {
        self.number(MAX_LAG)
    }

    /// Zero if never.
    pub(super) fn synced_us(&self) -> u64 {
        self.number(SYNCED_AT)
    }

    /// Runs a script. An `Exception` is a failure, and after any failure the Closure is asked for a client again.
    pub(super) fn eval<T>(
        &self,
        script: &str,
        keys: &[Zval],
        arguments: &[Zval],
        parse: impl Fn(Zval) -> Reply<T>,
    ) -> PhpResult<Reply<T>> {
        // Coroutines have many calls under way, but not on one stack.
        if self.number(CALLS) > MAX_NESTING.into() && stack::native_calls() > MAX_NESTING.into() {
            return Err(throw(Class::error(), "The client of a RedisOrigin must not use a pool on that origin"));
        }
        self.this().set(CALLS, self.number(CALLS).saturating_add(1));
        let outcome =
            CLIENTS.lend(self.this(), RedisClient::wary, |client| client.eval(script, keys, arguments, parse));
        self.this().set(CALLS, self.number(CALLS).saturating_sub(1));
        exception_as_refusal(outcome)
    }

    fn number(&self, property: Property) -> u64 {
        self.this().get(property).as_int().and_then(|number| u64::try_from(number).ok()).unwrap_or(0)
    }

    fn this(&self) -> &Object {
        self.0.as_object().expect("`new` has checked it")
    }
}
