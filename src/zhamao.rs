//! All that knows the zhamao framework: how it calls `init()`, and its `@OnSave` handlers.

use crate::zend::runtime::call_function;
use crate::zend::{Class, PhpResult, Thrown, Zval};
use crate::{request, wait};

const DISPATCHER: &str = "ZM\\Event\\EventDispatcher";
const ON_SAVE: &str = "ZM\\Annotation\\Swoole\\OnSave";
const CALLERS_OF_INIT: [&str; 3] = ["ZM\\Framework", "ZM\\Module\\ModulePacker", "ZM\\Module\\ModuleUnpacker"];

/// Whether the class gives `init()` the settings in `config/global.php`.
pub fn passes_its_config(caller: Class) -> bool {
    CALLERS_OF_INIT.contains(&&*caller.name())
}

/// The most keys that the framework's `Swoole\Table` holds: a row for each of at least 64 buckets, and from a fifth to as
/// many again for keys that collide. `size` is a power of two.
#[expect(
    clippy::cast_precision_loss,
    clippy::cast_sign_loss,
    reason = "a power of two is exact, and the product is positive"
)]
pub fn table_capacity(size: u64, conflict_proportion: f64) -> u64 {
    let spare = if conflict_proportion.is_nan() { 1.0 } else { conflict_proportion.clamp(0.2, 1.0) };
    (size.max(64) as f64 * (1.0 + spare)).ceil() as u64
}

pub fn run_save_handlers() -> PhpResult<()> {
    let Some(dispatcher) = Class::load(DISPATCHER)? else { return Ok(()) };
    let coroutine = wait::coroutine()?;
    if Class::load(ON_SAVE)?.is_none() || request::current().saving_coroutines.with(|all| all.contains(&coroutine)) {
        return Ok(());
    }
    // Handlers save what the main worker has in its own memory, so they must run there.
    if let Some(main_worker) = main_worker_elsewhere()? {
        let arguments = [main_worker, "save_persistence".into(), Zval::empty_array()];
        return call_function("ZM\\Utils\\Manager\\WorkerManager::sendActionToWorker", &arguments).map(drop);
    }
    request::current().saving_coroutines.with(|all| all.push(coroutine));
    let result = dispatcher.construct(&[ON_SAVE.into()]).and_then(|events| events.call_method("dispatchEvents", &[]));
    request::current().saving_coroutines.with(|all| all.retain(|&each| each != coroutine));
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
    compare().or_else(|no_server: Thrown| no_server.catch().map(|_| None))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_capacity_has_the_bounds_of_a_swoole_table() {
        assert_eq!(table_capacity(512, 0.6), 820);
        assert_eq!(table_capacity(1, 0.0), 77);
        assert_eq!(table_capacity(512, 7.0), 1024);
        assert_eq!(table_capacity(512, f64::NAN), 1024);
    }
}
