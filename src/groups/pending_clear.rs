//! The record, for all workers of a machine, that a change was lost and that the namespace must be cleared.

use zm_store::{Change, Deadline, Key, Store};

use crate::request;
use crate::space;
use crate::table;
use crate::value::stored;
use crate::zend::{Scoped, Zval};

const RECORD: &[u8] = b"clear pending";
const PAUSE: &[u8] = b"clear tried";
/// Each try can take as long as the Redis client's timeout.
const SECONDS_BETWEEN_TRIES: f64 = 1.0;

/// It is state, so it is never evicted, and it may use the table's reserve.
pub struct PendingClear {
    namespace: Zval,
}

impl PendingClear {
    pub fn of(namespace: Zval) -> Self {
        Self { namespace }
    }

    #[inline]
    pub fn exists(&self) -> bool {
        self.locate(RECORD).is_some_and(|(store, key)| store.find(&key).is_some())
            || unrecorded().with(|namespaces| namespaces.iter().any(|name| name == self.name()))
    }

    /// The pause starts anew, since the try that has failed may have outlasted it.
    pub fn record(&self) {
        let store = |name, deadline| {
            self.locate(name).is_some_and(|(store, key)| store.set(&key, stored::int(1), deadline).is_ok())
        };
        store(PAUSE, Deadline::after_seconds(SECONDS_BETWEEN_TRIES));
        if !store(RECORD, Deadline::NEVER) && !self.exists() {
            unrecorded().with(|namespaces| namespaces.push(self.name().into()));
        }
    }

    pub fn remove(&self) {
        unrecorded().with(|namespaces| namespaces.retain(|name| name != self.name()));
        if let Some((store, key)) = self.locate(RECORD) {
            let _ = store.remove(&key);
        }
    }

    /// True for one caller after each pause.
    pub fn take_turn(&self) -> bool {
        let Some((store, key)) = self.locate(PAUSE) else { return true };
        let start = Change::Put(stored::int(1), Deadline::after_seconds(SECONDS_BETWEEN_TRIES));
        store.change(&key, |pause| if pause.is_some() { (Change::Keep, false) } else { (start, true) }).unwrap_or(true)
    }

    #[inline]
    fn locate<'k>(&'k self, name: &'k [u8]) -> Option<(&'static Store, Key<'k>)> {
        let store = table::store()?;
        Some((store, store.key_in(space::META, self.name(), name)))
    }

    fn name(&self) -> &[u8] {
        self.namespace.as_bytes().unwrap_or_default()
    }
}

fn unrecorded() -> &'static Scoped<Vec<Vec<u8>>> {
    &request::current().redis.unrecorded_clears
}
