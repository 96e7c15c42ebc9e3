//! Where a call gets its client: the object that the program gave, or its Closure.

use super::client::RedisClient;
use super::reply::Reply;
use crate::zend::{Class, Object, OwnedArray, PhpResult, Property, Zval};

/// Two properties of an object that talks to Redis.
#[derive(Clone, Copy)]
pub struct Clients {
    pub given: Property,
    /// The id of a process, and then the clients that the Closure has made in it and that no call is using.
    pub idle: Property,
}

impl Clients {
    /// After any failure the Closure is asked for a client again.
    pub fn lend<T>(
        self,
        owner: &Object,
        wrap: fn(Zval) -> RedisClient,
        work: impl FnOnce(&RedisClient) -> PhpResult<Reply<T>>,
    ) -> PhpResult<Reply<T>> {
        let given = owner.get(self.given);
        if given.as_object().map(Object::class) != Class::declared("Closure") {
            return work(&wrap(given));
        }
        let client = self.edit_idle(owner, Vec::pop).map_or_else(|| given.call(&[]), Ok)?;
        if client.as_object().is_none() {
            return Ok(Err(format!("the Closure returned {}, not a client", client.type_name())));
        }
        let client = wrap(client);
        let reply = work(&client)?;
        if reply.is_ok() {
            self.edit_idle(owner, |idle| idle.push(client.into_inner()));
        }
        Ok(reply)
    }

    /// A client serves one call at a time, since that call's Fiber or coroutine may be suspended inside it.
    /// A forked child must not use its parent's connections.
    fn edit_idle<R>(self, owner: &Object, edit: impl FnOnce(&mut Vec<Zval>) -> R) -> R {
        let process = Zval::from(i64::from(std::process::id()));
        let before = OwnedArray::from(owner.replace(self.idle, ()));
        let is_ours = before.at(0).is_some_and(|maker| maker.is_identical(&process));
        let mut clients: Vec<_> = before.values().skip(1).filter(|_| is_ours).collect();
        let result = edit(&mut clients);
        owner.set(self.idle, [process].into_iter().chain(clients).collect::<OwnedArray>());
        result
    }
}
