//! `Aol\Offload\*`: background refresh, last known good and a single writer.
//!
//! Programs extend, replace and mock every part. So parts talk through their PHP methods, and take a short cut only
//! where an object is of exactly our class.

mod arguments;
mod cache;
mod deferred;
mod drain;
mod encoders;
mod exceptions;
mod expiring;
mod expiry_note;
mod flight;
mod job;
mod keys;
mod lock;
mod manager;
mod manager_cache;
mod memcached_client;
mod options;
mod parts;
mod request;
mod result;
mod run;
mod shutdown;
mod time;

pub fn register() {
    exceptions::register();
    deferred::register();
    encoders::register();
    cache::register();
    lock::register();
    result::register();
    run::register();
    job::register();
    shutdown::register();
    manager_cache::register();
    manager::register();
}
