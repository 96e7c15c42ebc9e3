//! All that knows the zhamao framework: its `savePersistence()` first runs the application's `@OnSave` handlers.

use super::wait;
use crate::zend::runtime::call_function;
use crate::zend::{Class, Local, PhpResult, Zval};

const DISPATCHER: &str = "ZM\\Event\\EventDispatcher";
const ON_SAVE: &str = "ZM\\Annotation\\Swoole\\OnSave";

/// The coroutines that are inside the handlers, one of which may save in turn.
static DISPATCHING: Local<Vec<Option<i64>>> = Local::new(Vec::new());

pub fn run_save_handlers() -> PhpResult<()> {
    let Some(dispatcher) = Class::load(DISPATCHER)? else { return Ok(()) };
    let coroutine = wait::coroutine()?;
    if Class::load(ON_SAVE)?.is_none() || DISPATCHING.with(|all| all.contains(&coroutine)) {
        return Ok(());
    }
    // Handlers save what the main worker has in its own memory, so they must run there.
    if let Some(main_worker) = main_worker_elsewhere()? {
        let arguments = [main_worker, "save_persistence".into(), Zval::empty_array()];
        return call_function("ZM\\Utils\\Manager\\WorkerManager::sendActionToWorker", &arguments).map(drop);
    }
    DISPATCHING.with(|all| all.push(coroutine));
    let result = dispatcher.construct(&[ON_SAVE.into()]).and_then(|events| events.call_method("dispatchEvents", &[]));
    DISPATCHING.with(|all| all.retain(|&each| each != coroutine));
    result.map(drop)
}

/// The main worker's number, if the framework's server is running and this is another of its processes.
fn main_worker_elsewhere() -> PhpResult<Option<Zval>> {
    if Class::declared("ZM\\Framework").is_none() {
        return Ok(None);
    }
    let compare = || {
        let main_worker = call_function("constant", &["MAIN_WORKER".into()])?;
        let this_worker = call_function("server", &[])?.call_method("getWorkerId", &[])?;
        Ok((!this_worker.is_identical(&main_worker)).then_some(main_worker))
    };
    compare().or_else(|no_server: crate::zend::Thrown| no_server.catch().map(|_| None))
}
