//! The standards' ways to say when an entry expires. None leaves it to the pool's default.

use zm_store::{Deadline, clock};

use crate::errors::invalid_argument;
use crate::zend::{Class, PhpResult, View, Zval, runtime};

#[inline]
pub fn in_seconds(seconds: i64) -> Deadline {
    Deadline::at_ms(clock::now_ms().saturating_add_signed(seconds.saturating_mul(1000)))
}

/// From null, an int or a `DateInterval`.
#[inline(always)]
pub fn after(ttl: Option<&Zval>) -> PhpResult<Option<Deadline>> {
    let Some(ttl) = ttl else { return Ok(None) };
    match ttl.as_int() {
        Some(seconds) => Ok(Some(in_seconds(seconds))),
        None => after_interval(ttl).map(Some),
    }
}

/// From null or a `DateTimeInterface`.
pub fn at(moment: Option<&Zval>) -> PhpResult<Option<Deadline>> {
    let Some(moment) = moment else { return Ok(None) };
    expect_class(moment, "DateTimeInterface", "An expiration must be null or a DateTimeInterface")?;
    as_invalid_argument(deadline_of(moment)).map(Some)
}

#[cold]
fn after_interval(interval: &Zval) -> PhpResult<Deadline> {
    expect_class(interval, "DateInterval", "A TTL must be null, an int or a DateInterval")?;
    // In UTC, so that a day has 24 hours whatever the default time zone does.
    let now = clock::now_ms();
    let start = runtime::call_function("date_create", &[format!("@{}.{:03}", now / 1000, now % 1000).into()])?;
    as_invalid_argument(
        runtime::call_function("date_add", &[start, interval.clone()]).and_then(|end| deadline_of(&end)),
    )
}

/// The function, unlike the method, cannot be overridden.
fn deadline_of(moment: &Zval) -> PhpResult<Deadline> {
    let text = runtime::call_function("date_format", &[moment.clone(), "Uv".into()])?;
    let digits = String::from_utf8_lossy(text.as_bytes().unwrap_or_default());
    // Times before the epoch stay distinct from the epoch itself, to which Symfony gives a meaning.
    Ok(Deadline::at_ms(if digits.starts_with('-') { 1 } else { digits.parse().unwrap_or(u64::MAX) }))
}

fn expect_class(value: &Zval, class: &str, demand: &str) -> PhpResult<()> {
    match (value.view(), Class::declared(class)) {
        (View::Object(object), Some(class)) if object.is_a(class) => Ok(()),
        _ => Err(invalid_argument(format!("{demand}, {} given", value.type_name()))),
    }
}

/// The date functions throw for an object whose constructor did not run.
fn as_invalid_argument(result: PhpResult<Deadline>) -> PhpResult<Deadline> {
    result.or_else(|thrown| {
        thrown.catch()?;
        Err(invalid_argument("The date or interval is not initialized"))
    })
}

/// For keeping in a property.
pub fn to_property(deadline: Option<Deadline>) -> Zval {
    deadline.map(|deadline| deadline.unix_ms().unwrap_or(u64::MAX)).into()
}

pub fn from_property(property: &Zval) -> Option<Deadline> {
    match property.as_int()? {
        i64::MAX => Some(Deadline::NEVER),
        ms => Some(Deadline::at_ms(ms.max(0).cast_unsigned())),
    }
}
