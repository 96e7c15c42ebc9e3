//! The `zm_cache` PHP extension: its module entry and lifecycle.

mod classes;
mod persistence;
mod pool_file;
mod segment;
mod settings;
mod value;
mod warnings;
mod zend;

use settings::Settings;
use value::table;
use zend::module::Extension;
use zend::runtime;

struct ZmCache;

impl Extension for ZmCache {
    const NAME: &str = "zm_cache";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const STARTS_AFTER: &[&str] = &["date", "spl", "psr"];
    const SETTINGS: &[(&str, &str)] = settings::ALL;

    fn start() {
        let settings = Settings::read();
        classes::register(&settings);
        if !pool_file::defers_opening() {
            open(&settings);
        }
    }

    fn stop() {
        persistence::process::stop();
        table::close();
        classes::stop();
        warnings::clear();
    }

    fn begin_request() {
        if let Some(settings) = pool_file::deferred_settings() {
            open(&settings);
        }
        table::begin_request();
        persistence::process::begin_request();
    }

    fn finish_request() {
        table::finish_request();
    }

    fn after_request() {
        classes::after_request();
        table::after_request();
    }

    fn before_fork() {
        persistence::process::before_fork();
        table::before_fork();
    }

    fn in_parent() {
        table::in_parent();
        persistence::process::in_parent();
    }

    fn in_child() {
        table::in_child();
        persistence::process::in_child();
    }

    fn info() -> Vec<(&'static str, String)> {
        let mut rows = vec![("zm_cache support", "enabled".into()), ("Version", Self::VERSION.into())];
        match table::shared().map(|store| store.stats()) {
            Ok(stats) => rows.extend([
                ("Shared memory", format!("{} bytes, {} free", stats.total_bytes, stats.free_bytes)),
                (
                    "Arrays and long strings",
                    if table::lends() { "read in place" } else { "copied and remembered" }.into(),
                ),
            ]),
            Err(reason) => rows.push(("Shared memory", reason)),
        }
        rows
    }
}

fn open(settings: &Settings) {
    table::open(segment::open(settings).inspect_err(|reason| runtime::warn_at_startup(reason)));
    persistence::process::start(settings);
}

#[unsafe(no_mangle)]
extern "C" fn get_module() -> *mut zend::ffi::zend_module_entry {
    zend::module::entry::<ZmCache>()
}
