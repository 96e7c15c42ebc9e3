//! What a request keeps about Redis clients and origins.

use crate::zend::{PhpResult, Scoped, Zval};

pub struct RedisState {
    client_notes: Scoped<Option<Zval>>,
    /// Those that no call is using. They stay for the thread's next request.
    pub idle_writers: Scoped<Vec<Writer>>,
    /// The namespaces that have to be cleared, where no table could record that. They stay too.
    pub unrecorded_clears: Scoped<Vec<Vec<u8>>>,
}

/// A name under which writes go to Redis one after another, so that Redis can tell one that comes twice.
pub struct Writer {
    pub id: u64,
    /// Of its last write.
    pub serial: u64,
    /// A forked child needs names of its own.
    pub process: u32,
}

impl RedisState {
    pub(super) const fn new() -> Self {
        Self {
            client_notes: Scoped::new(None),
            idle_writers: Scoped::new(Vec::new()),
            unrecorded_clears: Scoped::new(Vec::new()),
        }
    }

    pub fn client_notes(&self, create: impl FnOnce() -> PhpResult) -> PhpResult {
        let notes = self.client_notes.take().map_or_else(create, Ok)?;
        self.client_notes.set(Some(notes.clone()));
        Ok(notes)
    }

    pub(super) fn finish_request(&self) {
        self.client_notes.set(None);
    }

    pub(super) fn end_request(&self) {
        // What was made since `finish_request` has gone with the request's memory.
        let _ = self.client_notes.take().map(std::mem::ManuallyDrop::new);
    }
}
