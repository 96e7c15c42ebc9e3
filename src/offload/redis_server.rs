//! The Redis of an Offload cache or lock. A call that the program makes always goes there. Callers that can do
//! without it first ask whether it is resting after a timeout.

use super::parts::part;
use crate::redis::{Clients, RedisClient, Reply, rest};
use crate::zend::{Class, Object, PhpResult, Zval};

pub fn ask<T>(
    this: &Object,
    clients: Clients,
    work: impl FnOnce(&RedisClient) -> PhpResult<Reply<T>>,
) -> PhpResult<Reply<T>> {
    rest::watch(&part(this, clients.given)?, || clients.lend(this, RedisClient::new, work))
}

/// False for anything but an object of `class`.
pub fn is_resting(owner: &Zval, class: Class, clients: Clients) -> PhpResult<bool> {
    let Some(owner) = owner.as_object().filter(|owner| owner.is_a(class)) else { return Ok(false) };
    rest::is_resting(&part(owner, clients.given)?)
}
