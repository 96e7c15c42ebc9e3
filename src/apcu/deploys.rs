//! Telling a deploy script that its `apcu_clear_cache()`, which returns true, has reached no server.

use crate::zend::runtime;
use crate::{request, space, table};

const MESSAGE: &str = "apcu_clear_cache() on the command line has reached no server. For that, both need the same \
    zm_cache.shm_path, and the command needs apc.enable_cli=1";

pub fn note_clear() {
    let state = &request::current().apcu;
    if table::is_command() && state.is_enabled.get() && !(state.is_allowed_in_sapi.get() && table::has_shm_path()) {
        state.has_cleared_own_table.set(true);
    }
}

/// A command that also reads or stores, such as a test suite or a Swoole server, has meant its own table.
pub fn finish_request() {
    if request::current().apcu.has_cleared_own_table.take() {
        let used = table::mapped().map_or_default(|store| store.space_stats(space::APCU));
        if used.entries + used.hits + used.misses == 0 || table::has_shm_path() {
            runtime::log(MESSAGE);
        }
    }
}
