//! One way to talk to Redis through any PHP client: phpredis's three classes, Relay, Predis, or a wrapper of one.

mod client;
mod connection;
mod dialect;
mod notes;
mod reply;
mod revival;

pub use client::RedisClient;
pub use reply::{DEFERRED, Reply, exception_as_refusal};
