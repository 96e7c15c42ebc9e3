//! `Aol\Offload\Lock\*`: named locks that time out.

mod any;
mod interface;
mod local;
mod memcached;
mod redis;
pub mod shared;

pub use any::{owner, release, take};
pub use interface::interface;

pub fn register() {
    interface::register();
    shared::register();
    local::register();
    redis::register();
    memcached::register();
}
