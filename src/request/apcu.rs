//! What the `apcu_*` functions keep for a request.

use std::cell::Cell;

use crate::zend::Scoped;

/// The switches follow the settings, which the engine restores after each request.
pub struct ApcuState {
    /// `apc.enabled`
    pub is_enabled: Cell<bool>,
    /// False on the command line without `apc.enable_cli`.
    pub is_allowed_in_sapi: Cell<bool>,
    /// `apc.use_request_time`
    pub stops_clock: Cell<bool>,
    /// A command has called `apcu_clear_cache()`, and no server has seen that.
    pub has_cleared_own_table: Cell<bool>,
    /// The hashes of the locks under which callbacks of `apcu_entry` are running.
    pub computing: Scoped<Vec<u32>>,
}

impl ApcuState {
    pub(super) const fn new() -> Self {
        Self {
            is_enabled: Cell::new(false),
            is_allowed_in_sapi: Cell::new(false),
            stops_clock: Cell::new(false),
            has_cleared_own_table: Cell::new(false),
            computing: Scoped::new(Vec::new()),
        }
    }
}
