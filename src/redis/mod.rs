//! One way to talk to Redis through any PHP client: phpredis's three classes, Relay, Predis, or a wrapper of one.

mod client;
mod clients;
mod connection;
mod dialect;
mod notes;
mod reply;
pub mod rest;
mod revival;

pub use client::RedisClient;
pub use clients::Clients;
pub use reply::{DEFERRED, Reply, exception_as_refusal};
pub use rest::{REST, is_timeout};
