//! Being loaded by an FPM pool file: in each worker, after the fork, and before the pool's settings are all applied.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::settings::Settings;
use crate::warnings;
use crate::zend::{module, runtime};

static IS_WAITING: AtomicBool = AtomicBool::new(false);

/// Whether the table has to wait for the first request, by when the pool's settings are known.
pub fn defers_opening() -> bool {
    let defers = module::is_loaded_by_pool_file();
    IS_WAITING.store(defers, Relaxed);
    defers
}

/// The settings to open the table with, at the first request of a worker that deferred it.
#[inline]
pub fn deferred_settings() -> Option<Settings> {
    IS_WAITING.load(Relaxed).then(read_settings)
}

#[cold]
fn read_settings() -> Settings {
    IS_WAITING.store(false, Relaxed);
    let settings = Settings::read();
    if settings.shm_path.is_none() {
        let message = "loaded by an FPM pool file, so each worker has a table and locks of its own; \
            load the extension in php.ini, or set zm_cache.shm_path";
        runtime::log(message);
        warnings::add(message.into());
    }
    settings
}
