//! What this request has found out about a client. It is kept in a `WeakMap` that no PHP code can reach, so it goes
//! with its client, and no dump shows a password.

use crate::request;
use crate::zend::{Class, OwnedArray, PhpResult, Zval};

#[derive(Clone, Copy)]
pub enum Note {
    /// How a wrapper takes a script.
    Dialect,
    /// Whether a wrapper has a `RedisArray` inside.
    IsArray,
    /// A wrapper lacks phpredis's `getMode()`.
    TellsNoMode,
    /// A wrapper lacks phpredis's `getDbNum()`.
    TellsNoDatabase,
    /// The client has been closed, and has not selected its database since.
    HasLostDatabase,
    /// How a client has connected to its Unix socket.
    Login,
    /// A client's options, while it is being connected again.
    Options,
    /// When the rest after a timeout ends, by the steady clock. A Closure can have it too.
    RestsUntil,
}

impl Note {
    /// Null if there is none.
    pub fn of(self, client: &Zval) -> PhpResult {
        Ok(all_of(client)?.as_array().and_then(|notes| notes.get(self.key())).into())
    }

    pub fn set(self, client: &Zval, value: impl Into<Zval>) -> PhpResult<()> {
        let mut notes = OwnedArray::from(all_of(client)?);
        notes.set(self.key(), value);
        map()?.call_method("offsetSet", &[client.clone(), notes.into()]).map(drop)
    }

    fn key(self) -> [u8; 1] {
        [b'a' + self as u8]
    }
}

fn all_of(client: &Zval) -> PhpResult {
    let map = map()?;
    let key = std::slice::from_ref(client);
    if map.call_method("offsetExists", key)?.is_truthy() { map.call_method("offsetGet", key) } else { Ok(Zval::NULL) }
}

fn map() -> PhpResult {
    let create = || Class::declared("WeakMap").expect("the engine declares it").instantiate();
    request::current().redis.client_notes(create)
}
