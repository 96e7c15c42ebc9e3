//! What an FPM pool file can do wrong. It is applied in each worker, after the fork: an extension that it loads has no
//! master to share memory through, and its settings come after that extension has started. So the worker opens the
//! table at its first request.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::settings::Settings;
use crate::warnings;
use crate::zend::{module, runtime};

pub const NOT_SHARED: &str = "loaded by an FPM pool file without zm_cache.shm_path, so each worker has a table and locks \
    of its own. Load the extension in php.ini instead; or load it with php_value[extension], which FPM applies \
    first, and set php_admin_value[zm_cache.shm_path]";
/// They decide what is declared, and that cannot wait.
const READ_AT_ONCE: [&str; 2] = ["zm_cache.psr", "zm_cache.apcu"];

static IS_WAITING: AtomicBool = AtomicBool::new(false);
static HAS_UNSHARED_TABLE: AtomicBool = AtomicBool::new(false);

/// Whether the table has to wait for the first request, by when the pool's settings are known.
pub fn defers_opening() -> bool {
    let defers = module::is_loaded_late() && runtime::sapi_name() == b"fpm-fcgi";
    IS_WAITING.store(defers, Relaxed);
    defers
}

/// The settings to open the table with, at the first request of a worker that deferred it.
/// Warns of the settings that came too late.
#[inline]
pub fn deferred_settings() -> Option<Settings> {
    let is_waiting = IS_WAITING.load(Relaxed);
    for name in module::take_overridden_settings() {
        if !is_waiting || READ_AT_ONCE.contains(&name.as_str()) {
            warnings::add_and_log(&format!(
                "{name} has no effect in a pool file or a virtual host, as the extension has started by then. \
                Set it in php.ini"
            ));
        }
    }
    is_waiting.then(read_settings)
}

/// Whether this worker has a table of its own, which no other worker sees.
pub fn has_unshared_table() -> bool {
    HAS_UNSHARED_TABLE.load(Relaxed)
}

#[cold]
fn read_settings() -> Settings {
    IS_WAITING.store(false, Relaxed);
    let settings = Settings::read();
    if settings.shm_path.is_none() {
        HAS_UNSHARED_TABLE.store(true, Relaxed);
        warnings::add_and_log(NOT_SHARED);
    }
    settings
}
