//! What a call to a client ends in: a reply, a refusal, or an exception.

use crate::zend::{Class, PhpResult, Zval, throw_object};

/// A reply, or the reason why Redis did not do what was asked.
pub type Reply<T = Zval> = Result<T, String>;

/// This reason says nothing about Redis.
pub const DEFERRED: &str = "the client is in a transaction or a pipeline";
pub const NO_REASON: &str = "the client gave no reason";

/// For a call that must not throw. An `Error` is a fault in the program, and is passed on.
pub fn exception_as_refusal<T>(outcome: PhpResult<Reply<T>>) -> PhpResult<Reply<T>> {
    match unless_thrown("Exception", outcome)? {
        Ok(reply) => Ok(reply),
        Err(exception) => Ok(Err(message_of(&exception)?)),
    }
}

/// Catches exceptions of one class.
pub fn unless_thrown<T>(class: &str, outcome: PhpResult<T>) -> PhpResult<Result<T, Zval>> {
    outcome.map(Ok).or_else(|thrown| match thrown.catch()? {
        exception if is_instance(&exception, class) => Ok(Err(exception)),
        other => Err(throw_object(other)),
    })
}

/// Calls a method that the client may lack, or may be unable to answer. None if it throws.
pub fn try_call(client: &Zval, method: &str, arguments: &[Zval]) -> PhpResult<Option<Zval>> {
    let has = |name| client.as_object().is_some_and(|client| client.class().method(name).is_some());
    if !has(method) && !has("__call") {
        return Ok(None);
    }
    Ok(unless_thrown("Throwable", client.call_method(method, arguments))?.ok())
}

pub fn message_of(exception: &Zval) -> PhpResult<String> {
    Ok(text(&exception.call_method("getMessage", &[])?))
}

pub fn is_instance(value: &Zval, class: &str) -> bool {
    value.as_object().zip(Class::declared(class)).is_some_and(|(object, class)| object.is_a(class))
}

pub fn text(value: &Zval) -> String {
    value.as_bytes().map_or_else(|| value.type_name(), |bytes| String::from_utf8_lossy(bytes).into_owned())
}
