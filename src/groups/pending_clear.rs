//! The record, for all workers of a machine, that a change was lost and that the namespace must be cleared.

use zm_store::{Change, Deadline, Key, Space, Store};

use crate::table;
use crate::value::stored;
use crate::zend::Zval;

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
    }

    /// The pause starts anew, since the try that has failed may have outlasted it.
    pub fn record(&self) {
        for (name, deadline) in [(RECORD, Deadline::NEVER), (PAUSE, Deadline::after_seconds(SECONDS_BETWEEN_TRIES))] {
            if let Some((store, key)) = self.locate(name) {
                let _ = store.set(&key, stored::int(1), deadline);
            }
        }
    }

    pub fn remove(&self) {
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
        Some((store, store.key_in(Space::Meta, self.namespace.as_bytes()?, name)))
    }
}
