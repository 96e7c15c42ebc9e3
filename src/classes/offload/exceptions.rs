//! `Aol\Offload\Exceptions\*`

use crate::offload::arguments;
use crate::offload::parts::elements;
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, PhpResult, Property, Thrown, Zval, method, throw, throw_object,
};

static CONFIGURATION: ClassCell = ClassCell::new();
static ENCODER: ClassCell = ClassCell::new();
static DRAIN: ClassCell = ClassCell::new();

/// The first seven properties are `Exception`'s.
const MESSAGE: Property = Property::new(0, "message");
const PREVIOUS: Property = Property::new(6, "previous");
const EXCEPTIONS: Property = Property::new(7, "exceptions");
const DRAINED: Property = Property::new(8, "drained");

pub fn register() {
    let declare = |name: &str, parent: &str, methods| {
        ClassBuilder::class(
            &format!("Aol\\Offload\\Exceptions\\Offload{name}Exception"),
            Class::declared(parent),
            methods,
        )
    };
    let methods = [
        method!("__construct($message = '', array $exceptions = [], array $drained = [])", construct_drain),
        method!("getDrainedResults()", |call: &Call| Ok(call.this().get(DRAINED))),
        method!("getDrainedExceptions()", |call: &Call| Ok(call.this().get(EXCEPTIONS))),
    ];
    CONFIGURATION.set(declare("Configuration", "Exception", &[]).finish());
    ENCODER.set(declare("Encoder", "RuntimeException", &[]).finish());
    let drain = declare("Drain", "RuntimeException", &methods);
    DRAIN.set(drain.private(EXCEPTIONS, Zval::empty_array()).private(DRAINED, Zval::empty_array()).finish());
}

fn construct_drain(call: &Call) -> PhpResult<()> {
    let this = call.this();
    let message = call.given(0).map(|_| arguments::text(call, 0)).transpose()?;
    let exceptions = arguments::options(call, 1)?;
    let drained = arguments::options(call, 2)?;
    if let Some(message) = message {
        this.set(MESSAGE, message);
    }
    // So that an error log shows the first cause.
    let is_cause =
        |cause: &Zval| cause.as_object().is_some_and(|it| it.is_a(Class::throwable()) && it.id() != this.id());
    this.set(PREVIOUS, elements(&exceptions).find(is_cause));
    this.set(EXCEPTIONS, exceptions);
    this.set(DRAINED, drained);
    Ok(())
}

pub fn configuration(message: impl AsRef<str>) -> Thrown {
    throw(CONFIGURATION.get(), message)
}

pub fn encoder(message: impl AsRef<str>) -> Thrown {
    throw(ENCODER.get(), message)
}

/// Makes what was just thrown the previous exception of an encoder's.
pub fn encoder_caused_by(cause: Thrown, message: &str) -> Thrown {
    raise(cause.catch().and_then(|cause| ENCODER.get().construct(&[message.into(), 0_i64.into(), cause])))
}

pub fn drain(message: String, exceptions: Zval, drained: Zval) -> Thrown {
    raise(DRAIN.get().construct(&[message.into(), exceptions, drained]))
}

/// What the tasks threw, by key, if this is a drain's exception.
pub fn drained_exceptions(exception: &Zval) -> Option<Zval> {
    exception.as_object().filter(|object| object.is_a(DRAIN.get())).map(|object| object.get(EXCEPTIONS))
}

fn raise(exception: PhpResult) -> Thrown {
    exception.map_or_else(|thrown| thrown, throw_object)
}
