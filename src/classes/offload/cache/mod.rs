//! `Aol\Offload\Cache\*`: strings by key, each for a time.

mod any;
mod interface;
mod memcached;
mod memory;
mod origin;
mod redis;
pub mod shared;
mod tiered;

pub use any::{give_back_ticket, overrun, read, take_ticket, write};
pub use interface::{DELETE, GET, GET_MANY, Reading, Writer, interface};
pub use redis::rests_from_reading;

pub fn register() {
    interface::register();
    shared::register();
    memory::register();
    redis::register();
    memcached::register();
    tiered::register();
    origin::register();
}
