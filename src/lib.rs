//! The `zm_cache` PHP extension: its module entry and lifecycle.

mod allocator;
mod apcu;
mod ciphers;
mod classes;
mod errors;
mod group_names;
mod groups;
mod leader;
mod offload;
mod origin;
mod persistence;
mod pool_file;
mod read;
mod redis;
mod request;
mod settings;
mod space;
mod state;
mod status;
mod table;
mod value;
mod wait;
mod warnings;
mod zend;
mod zhamao;

use settings::Settings;
use zend::extension::Extension;

struct ZmCache;

impl Extension for ZmCache {
    const NAME: &str = "zm_cache";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const STARTS_AFTER: &[&str] = &["date", "spl", "psr"];
    const SETTINGS: &[(&str, &str)] = settings::ALL;

    fn start() {
        // First, since one of its settings can size the table.
        if settings::wants_apcu() {
            classes::apcu::register();
        }
        let settings = Settings::read();
        classes::register(&settings);
        if !pool_file::defers_opening() {
            open(&settings);
        }
    }

    fn stop() {
        persistence::process::stop();
        // A master serves no request, so only now does it join the table that has replaced a deleted one, to save it.
        if let Some(settings) = table::join_successor() {
            persistence::process::start(&settings);
            persistence::process::stop();
        }
        if request::leave_table() {
            // SAFETY: no request is running, and this was the last use of the table.
            unsafe {
                read::stop();
                table::close();
            }
        }
        classes::stop();
        warnings::clear();
        table::refusals::clear();
    }

    fn begin_request() {
        if let Some(settings) = pool_file::deferred_settings() {
            zend::companion::mark_as_temporary(settings::APCU_MODULE);
            open(&settings);
        }
        if let Some(settings) = table::try_again() {
            // Its slot, if it has one, is in a table whose file was deleted.
            request::reader().membership.leave();
            use_table(&settings);
        }
        request::current().begin();
        persistence::process::begin_request();
    }

    fn finish_request() {
        apcu::deploys::finish_request();
        request::current().finish();
    }

    unsafe fn after_request() {
        // SAFETY: the caller's promise.
        unsafe { request::current().end() };
    }

    fn before_fork() {
        persistence::process::before_fork();
        request::reader().membership.before_fork();
    }

    fn in_parent() {
        request::reader().membership.in_parent();
        persistence::process::in_parent();
    }

    fn in_child() {
        request::reader().membership.in_child();
        persistence::process::in_child();
    }

    fn info() -> Vec<(&'static str, String)> {
        let mut rows = vec![("zm_cache support", "enabled".into()), ("Version", Self::VERSION.into())];
        match table::describe_unjoined().map_or_else(table::shared, Err).map(|store| store.stats()) {
            Ok(stats) => rows.extend([
                ("Shared memory", format!("{} bytes, {} free", stats.total_bytes, stats.free_bytes)),
                ("Arrays and long strings", read::describe().into()),
            ]),
            Err(reason) => rows.push(("Shared memory", reason)),
        }
        rows
    }
}

fn open(settings: &Settings) {
    if table::is_command() && settings.shm_path.is_some() {
        return table::join_at_first_use(settings, |settings| {
            let _ = zend::guarded(|| use_table(settings));
            if request::current().is_running() {
                request::reader().begin_request();
            }
        });
    }
    table::open(settings);
    if table::is_command() && table::mapped().is_some() {
        start_command(settings);
    } else {
        use_table(settings);
    }
}

fn start_command(settings: &Settings) {
    table::mapped().inspect(|store| read::configure(store, settings.zero_copy));
    persistence::process::start_dormant(settings);
    if !table::park(persistence::process::resume) {
        persistence::process::resume();
    }
}

fn use_table(settings: &Settings) {
    if let Some(store) = table::mapped() {
        read::configure(store, settings.zero_copy);
        persistence::process::start(settings);
    }
}

#[unsafe(no_mangle)]
extern "C" fn get_module() -> *mut zend::ffi::zend_module_entry {
    zend::extension::entry::<ZmCache>()
}
