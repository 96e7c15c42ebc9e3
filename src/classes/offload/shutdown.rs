//! `drainOnShutdown()`: the queue runs once the client has its response.

use super::exceptions;
use crate::offload::arguments::bytes;
use crate::offload::parts::{attempt, list, part};
use crate::request;
use crate::zend::runtime::{self, call_function};
use crate::zend::{Array, Call, ClassBuilder, ClassCell, Object, PhpResult, Property, Zval, method};

static CLASS: ClassCell = ClassCell::new();

const MANAGER: Property = Property::new(0, "manager");
/// `PHP_OUTPUT_HANDLER_REMOVABLE`, which the buffer of `zlib.output_compression` can lack.
const REMOVABLE_BUFFER: i64 = 0x40;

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

fn at_shutdown(callable: Zval) -> PhpResult<()> {
    call_function("register_shutdown_function", &[callable]).map(drop)
}

fn drain(call: &Call) -> PhpResult<()> {
    let manager = part(call.this(), MANAGER)?;
    request::current()
        .offload
        .with(|state| state.enlisted.retain(|id| Some(*id) != manager.as_object().map(Object::id)));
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
    let Some(failures) = exceptions::drained_exceptions(exception) else { return log("drain", exception) };
    for (key, failure) in failures.as_array().into_iter().flat_map(Array::iter) {
        log(&format!("task \"{}\"", String::from_utf8_lossy(bytes(&Zval::from(key).to_php_string()?))), &failure)?;
    }
    Ok(())
}

fn log(what: &str, exception: &Zval) -> PhpResult<()> {
    let text = attempt(exception.to_php_string())?.unwrap_or_else(|| exception.type_name().into());
    runtime::log(&format!("offload {what} failed: {}", String::from_utf8_lossy(bytes(&text))));
    Ok(())
}
