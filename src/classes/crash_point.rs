//! `ZM\Cache\Internal\CrashPoint`, which exists only in a build for tests.

use crate::zend::{Call, ClassBuilder, PhpResult, method};

pub fn register() {
    ClassBuilder::class("ZM\\Cache\\Internal\\CrashPoint", None, &[method!("static killAt(int $step): void", kill_at)])
        .finish();
}

/// Zero disarms.
fn kill_at(call: &Call) -> PhpResult<()> {
    zm_store::crash::signal_at(call.int(0)?.unsigned_abs(), libc::SIGKILL);
    Ok(())
}
