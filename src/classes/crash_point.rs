//! `ZM\Cache\Internal\CrashPoint`, which exists only in a build for tests.

use crate::zend::{Call, ClassBuilder, PhpResult, method};

pub fn register() {
    let methods = [method!("static signalAt(int $step, int $signal): void", signal_at)];
    ClassBuilder::class("ZM\\Cache\\Internal\\CrashPoint", None, &methods).finish();
}

/// Step zero disarms.
fn signal_at(call: &Call) -> PhpResult<()> {
    zm_store::crash::signal_at(call.int(0)?.unsigned_abs(), call.int(1)? as i32);
    Ok(())
}
