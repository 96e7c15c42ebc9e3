//! PSR-6 and PSR-16, over the same entries.

mod atomic_cache;
mod deferred;
mod int_keys;
mod interfaces;
mod item;
mod key;
mod lifetime;
mod namespace;
mod pool;
mod simple_cache;

pub use interfaces::Interfaces;
pub use key::checked_namespace;
pub use lifetime::in_seconds;

pub fn register(interfaces: &Interfaces) {
    item::register(interfaces.item);
    pool::register(interfaces.pool, interfaces.item);
    atomic_cache::register(simple_cache::register(interfaces.simple_cache));
}
