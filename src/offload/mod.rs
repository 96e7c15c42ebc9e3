//! What Offload's classes are built from. Nothing here knows one of them.

pub mod arguments;
pub mod expiring;
pub mod failures;
pub mod keys;
pub mod memcached_client;
pub mod options;
pub mod parts;
pub mod redis_server;
pub mod tickets;
pub mod time;
