//! `ZM\Store\LightCache`

mod entries;
mod key;
mod persistence;
mod write;

use crate::zend::{ClassBuilder, Zval, method};

pub fn register() {
    // The lenient ones are those that the framework has too.
    let methods = [
        method!(lenient "static set(string $key, mixed $value, int $expire = -1): bool", entries::set),
        method!(lenient "static update(string $key, mixed $value): bool", entries::update),
        method!(lenient "static get(string $key): mixed", entries::get),
        method!(lenient "static getExpire(string $key): ?int", entries::get_expire),
        method!(lenient "static getExpireTS(string $key): ?int", entries::get_expire_ts),
        method!(lenient "static isset(string $key): bool", entries::isset),
        method!(lenient "static unset(string $key): bool", entries::unset),
        method!(lenient "static getAll(): array", entries::get_all),
        method!(lenient "static getMemoryUsage(): int", entries::get_memory_usage),
        method!(lenient "static addPersistence(string $key): bool", persistence::add_persistence),
        method!(lenient "static removePersistence(string $key): bool", persistence::remove_persistence),
        method!(lenient "static savePersistence(): bool", persistence::save_persistence),
        method!(lenient "static init(array $config): bool", persistence::init),
        method!("static add(string $key, mixed $value, int $expire = -1): bool", entries::add),
        method!("static increment(string $key, int $by = 1, int $expire = -1): int|false", entries::increment),
        method!("static compareAndSwap(string $key, mixed $expected, mixed $value): bool", entries::compare_and_swap),
    ];
    let class = ClassBuilder::class("ZM\\Store\\LightCache", None, &methods);
    write::CLASS.set(class.public_static("last_error", Zval::permanent("")).finish());
}
