//! The module `apcu`: APCu's functions, class, constants and settings, over the table's space of that name.

mod apcu_entry;
mod functions;
mod info;
mod iterator;

use crate::apcu::entries::Entries;
use crate::zend::companion::{Companion, Use};
use crate::zend::{Call, Method, method, runtime};
use crate::{request, settings, warnings};

/// The release of APCu whose behaviour this has. Programs check it against the one that they need.
const VERSION: &str = "5.1.28";

const NAMES_TAKEN: &str = "zm_cache.apcu has no effect, as APCu is loaded and keeps its functions. Remove APCu, or \
    switch it off with `phpdismod apcu`";

const SETTINGS: &[(&str, Option<&str>, Use)] = &[
    ("apc.enabled", Some("1"), Use::Switch(|is_on| request::current().apcu.is_enabled.set(is_on))),
    ("apc.enable_cli", Some("0"), Use::Switch(allow_cli)),
    ("apc.use_request_time", Some("0"), Use::RuntimeSwitch(|is_on| request::current().apcu.stops_clock.set(is_on))),
    (settings::APC_SHM_SIZE.0, Some(settings::APC_SHM_SIZE.1), Use::AtStartUp),
    ("apc.serializer", Some("php"), Use::Nothing),
    (info::TTL_SETTING, Some("0"), Use::Nothing),
    ("apc.gc_ttl", Some("3600"), Use::Nothing),
    ("apc.entries_hint", Some("0"), Use::Nothing),
    ("apc.expunge_threshold", Some("0.5"), Use::Nothing),
    ("apc.slam_defense", Some("0"), Use::Nothing),
    ("apc.coredump_unmap", Some("0"), Use::Nothing),
    ("apc.shm_segments", Some("1"), Use::Nothing),
    ("apc.mmap_hugepage_size", Some("0"), Use::Nothing),
    ("apc.mmap_file_mask", None, Use::Nothing),
    ("apc.preload_path", None, Use::Nothing),
];

const FUNCTIONS: &[Method] = &[
    method!("apcu_fetch($key, &$success = null): mixed", functions::fetch),
    method!("apcu_exists($key): array|bool", functions::exists),
    method!("apcu_store($key, mixed $value = UNKNOWN, int $ttl = 0): array|bool", functions::store),
    method!("apcu_add($key, mixed $value = UNKNOWN, int $ttl = 0): array|bool", functions::add),
    method!("apcu_delete($key): array|bool", functions::delete),
    method!("apcu_inc(string $key, int $step = 1, &$success = null, int $ttl = 0): int|false", functions::increment),
    method!("apcu_dec(string $key, int $step = 1, &$success = null, int $ttl = 0): int|false", functions::decrement),
    method!("apcu_cas(string $key, int $old, int $new): bool", functions::compare_and_swap),
    method!("apcu_entry(string $key, callable $callback, int $ttl = 0): mixed", apcu_entry::entry),
    method!("apcu_clear_cache(): bool", info::clear_cache),
    method!("apcu_key_info(string $key): ?array", info::key_info),
    method!("apcu_cache_info(bool $limited = false): array|false", info::cache_info),
    method!("apcu_sma_info(bool $limited = false): array|false", info::sma_info),
    method!("apcu_enabled(): bool", |_: &Call| Ok(Entries::open().is_some())),
];

/// For start-up. By then PHP knows every extension that `php.ini` loads, be it before this one or after.
pub fn register() {
    let module = Companion {
        name: settings::APCU_MODULE,
        version: VERSION,
        functions: FUNCTIONS,
        constants: iterator::CONSTANTS,
        settings: SETTINGS,
    };
    if !module.start(iterator::register) {
        runtime::warn_at_startup(NAMES_TAKEN);
        warnings::add(NAMES_TAKEN.into());
    }
}

fn allow_cli(is_on: bool) {
    request::current().apcu.is_allowed_in_sapi.set(is_on || runtime::sapi_name() != b"cli");
}
