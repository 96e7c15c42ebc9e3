//! `Aol\Offload\Deferred\*`

use crate::offload::parts::{edit, elements, exactly, is_a};
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, Object, PhpResult, Property, Zval, method, throw, throw_object,
};

static INTERFACE: ClassCell = ClassCell::new();
static PENDING: ClassCell = ClassCell::new();
static COMPLETE: ClassCell = ClassCell::new();

/// The result, or what the waiter threw.
const RESULT: Property = Property::new(0, "result");
/// Null once it has been called.
const WAITER: Property = Property::new(1, "waiter");
/// Null until the waiter has ended.
const IS_FULFILLED: Property = Property::new(2, "is_fulfilled");
const CALLBACKS: Property = Property::new(3, "callbacks");

const WAIT: &str = "wait()";
const THEN: &str = "then(callable $fulfilled)";

pub fn register() {
    let name = |suffix: &str| format!("Aol\\Offload\\Deferred\\OffloadDeferred{suffix}");
    INTERFACE.set(ClassBuilder::interface(&name("Interface"), &[method!(WAIT), method!(THEN)]).finish());
    let declare = |suffix, methods| {
        ClassBuilder::class(&name(suffix), None, methods).final_().implements(INTERFACE.get()).private(RESULT, ())
    };

    let methods = [
        method!("__construct(callable $waiter)", |call: &Call| call
            .callable(0)
            .map(|waiter| call.this().set(WAITER, waiter.clone()))),
        method!(WAIT, |call: &Call| wait(call.this())),
        method!(THEN, then),
    ];
    let pending = declare("", &methods).private(WAITER, ()).private(IS_FULFILLED, ());
    PENDING.set(pending.private(CALLBACKS, Zval::empty_array()).finish());

    let methods = [
        method!("__construct($result)", |call: &Call| {
            call.this().set(RESULT, call.value(0).clone());
            Ok(())
        }),
        method!(WAIT, |call: &Call| Ok(call.this().get(RESULT))),
        method!(THEN, |call: &Call| call
            .callable(0)?
            .call(&[call.this().get(RESULT)])
            .map(|_| Zval::from(call.this()))),
    ];
    COMPLETE.set(declare("Complete", &methods).finish());
}

#[inline]
pub fn is_deferred(value: &Zval) -> bool {
    is_a(value, INTERFACE.get())
}

/// Whether it lets go of its callbacks when it fails.
pub fn drops_callbacks(deferred: &Zval) -> bool {
    exactly(deferred, PENDING.get()).is_some()
}

pub fn pending(waiter: Zval) -> PhpResult {
    PENDING.get().construct(&[waiter])
}

pub fn complete(result: Zval) -> PhpResult {
    COMPLETE.get().construct(&[result])
}

fn wait(this: &Object) -> PhpResult {
    let waiter = this.replace(WAITER, ());
    if !waiter.is_null() {
        settle(this, &waiter)?;
    }
    match this.get(IS_FULFILLED) {
        state if state.is_null() => {
            Err(throw(Class::error(), "The deferred's waiter has not returned, and runs only once"))
        }
        state if state.is_truthy() => Ok(this.get(RESULT)),
        _ => Err(throw_object(this.get(RESULT))),
    }
}

/// Every callback runs, and the first exception is passed on.
fn settle(this: &Object, waiter: &Zval) -> PhpResult<()> {
    let (is_fulfilled, result) = match waiter.call(&[]) {
        Ok(result) => (true, result),
        Err(thrown) => (false, thrown.catch()?),
    };
    this.set(RESULT, result.clone());
    this.set(IS_FULFILLED, is_fulfilled);
    let callbacks = this.replace(CALLBACKS, Zval::empty_array());
    let mut failure = None;
    for callback in elements(&callbacks).filter(|_| is_fulfilled) {
        if let Err(thrown) = callback.call(std::slice::from_ref(&result)) {
            failure.get_or_insert(thrown.catch()?);
        }
    }
    failure.map_or(Ok(()), |exception| Err(throw_object(exception)))
}

fn then(call: &Call) -> PhpResult {
    let this = call.this();
    let callback = call.callable(0)?;
    let state = this.get(IS_FULFILLED);
    if state.is_null() {
        edit(this, CALLBACKS, |callbacks| callbacks.push(callback.clone()));
    } else if state.is_truthy() {
        callback.call(&[this.get(RESULT)])?;
    }
    Ok(this.into())
}
