//! The classes that PHP programs see.

pub mod apcu;
#[cfg(feature = "crash-points")]
mod crash_point;
mod exceptions;
mod group_cache;
mod leases;
mod light_cache;
mod offload;
mod origin_bridge;
mod psr;
mod redis_origin;
mod spin_lock;
mod status;
mod worker_cache;

use crate::settings::Settings;
use crate::zend::compiler;

pub fn register(settings: &Settings) {
    redis_origin::register();
    if settings.psr {
        let interfaces = psr::Interfaces::register();
        exceptions::register(&interfaces.exceptions);
        psr::register(&interfaces);
    } else {
        exceptions::register(&exceptions::Interfaces::default());
    }
    status::register();
    light_cache::register();
    worker_cache::register();
    spin_lock::register();
    leases::register();
    group_cache::register();
    origin_bridge::register();
    offload::register();
    #[cfg(feature = "crash-points")]
    crash_point::register();
    compiler::install_hooks();
}

pub fn stop() {
    compiler::remove_hooks();
}
