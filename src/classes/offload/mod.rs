//! `Aol\Offload\*`: background refresh, last known good and a single writer.
//!
//! Programs extend, replace and mock every part. So parts talk through their PHP methods, and take a short cut only
//! where an object is of exactly our class.

mod cache;
mod deferred;
mod drain;
mod encoders;
mod entry;
mod exceptions;
mod expiry_note;
mod flight;
mod job;
mod lock;
mod manager;
mod manager_cache;
mod place;
mod request;
mod result;
mod run;
mod shutdown;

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
