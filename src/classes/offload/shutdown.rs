//! `drainOnShutdown()`: the queue runs once the client has its response.

use super::exceptions;
use crate::offload::failures;
use crate::offload::parts::{attempt, list, part};
use crate::request;
use crate::zend::runtime::call_function;
use crate::zend::{Array, Call, ClassBuilder, ClassCell, Object, PhpResult, Property, Zval, method};

static CLASS: ClassCell = ClassCell::new();

const MANAGER: Property = Property::new(0, "manager");
/// `PHP_OUTPUT_HANDLER_REMOVABLE`, which the buffer of `zlib.output_compression` can lack.
const REMOVABLE_BUFFER: i64 = 0x40;
/// A task that queues itself must not keep the worker for ever.
const MAX_PASSES: usize = 10;

pub fn register() {
    let methods = [
        // By registering again it comes after the program's own shutdown functions, which may still print or queue.
        method!("__invoke()", |call: &Call| at_shutdown(list([call.this().into(), "drain".into()]))),
        method!("drain()", drain),
    ];
    let class = ClassBuilder::class("ZM\\Cache\\Internal\\OffloadShutdown", None, &methods).final_().not_serializable();
    CLASS.set(class.private(MANAGER, ()).finish());
}

pub fn enlist(manager: &Object) -> PhpResult<()> {
    if !request::current().offload.with(|state| state.enlisted.contains(&manager.id())) {
        let hook = CLASS.get().instantiate()?;
        if let Some(hook) = hook.as_object() {
            hook.set(MANAGER, manager);
        }
        at_shutdown(hook)?;
        request::current().offload.with(|state| state.enlisted.push(manager.id()));
    }
    Ok(())
}

/// For after a task was queued. A manager that has been drained at shutdown is drained again.
pub fn follow_up(manager: &Object) -> PhpResult<()> {
    match request::current().offload.with(|state| state.drained.iter().filter(|id| **id == manager.id()).count()) {
        0 => Ok(()),
        1..MAX_PASSES => enlist(manager),
        _ => failures::log("drain", &format!("tasks still queue others after {MAX_PASSES} passes").into()),
    }
}

fn at_shutdown(callable: Zval) -> PhpResult<()> {
    call_function("register_shutdown_function", &[callable]).map(drop)
}

fn drain(call: &Call) -> PhpResult<()> {
    let manager = part(call.this(), MANAGER)?;
    let id = manager.as_object().map_or(0, Object::id);
    request::current().offload.with(|state| {
        state.enlisted.retain(|enlisted| *enlisted != id);
        state.drained.push(id);
    });
    if !manager.call_method("hasWork", &[])?.is_truthy() {
        return Ok(());
    }
    // A function that is missing or disabled throws, and an output handler may.
    attempt(call_function("ignore_user_abort", &[true.into()]))?;
    attempt(finish_response())?;
    manager.call_method("drain", &[]).map(drop).or_else(|thrown| log_failures(&thrown.catch()?))
}

fn finish_response() -> PhpResult<()> {
    for finish in ["fastcgi_finish_request", "litespeed_finish_request"] {
        if call_function("function_exists", &[finish.into()])?.is_truthy() {
            return call_function(finish, &[]).map(drop);
        }
    }
    for _ in 0..call_function("ob_get_level", &[])?.as_int().unwrap_or(0) {
        let flags = call_function("ob_get_status", &[])?.as_array().and_then(|status| status.get("flags")?.as_int());
        if flags.unwrap_or(0) & REMOVABLE_BUFFER == 0 {
            break;
        }
        call_function("ob_end_flush", &[])?;
    }
    call_function("flush", &[]).map(drop)
}

fn log_failures(exception: &Zval) -> PhpResult<()> {
    let Some(by_key) = exceptions::drained_exceptions(exception) else { return failures::log("drain", exception) };
    for (key, failure) in by_key.as_array().into_iter().flat_map(Array::iter) {
        failures::log_task(&key.to_php_string()?, &failure)?;
    }
    Ok(())
}
