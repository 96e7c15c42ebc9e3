//! The classes that PHP programs see.

mod exceptions;
mod light_cache;
mod locks;
mod spin_lock;
mod state;
mod wait;
mod worker_cache;

use crate::settings::Settings;

pub fn register(_settings: &Settings) {
    exceptions::register();
    light_cache::register();
    worker_cache::register();
    spin_lock::register();
}

pub fn after_request() {
    locks::release_all();
}
