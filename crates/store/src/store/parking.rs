//! Giving back the address space that a process cannot use, or does not use yet.

use super::{OnRefusal, Store};
use crate::error::OpenError;
use crate::index::Rebase;
use crate::room::IsFlushed;
use crate::segment::Backing;

/// A process's hold on a table that it has not mapped. Forked children share the table as ever.
pub struct Parked {
    backing: Backing,
    rebase: Rebase,
    is_flushed: IsFlushed,
    on_refusal: OnRefusal,
    default_limits: [u64; 2],
}

impl Store {
    /// For a process that lends nothing.
    pub fn drop_view(&mut self) {
        self.mapping.drop_view();
    }

    /// What can outlast this store, and make another. None if there is no file behind the memory.
    #[must_use]
    pub fn parked(&self) -> Option<Parked> {
        let backing = self.mapping.backing()?.clone();
        Some(Parked {
            backing,
            rebase: self.index.rebase(),
            is_flushed: self.room.is_flushed,
            on_refusal: self.on_refusal,
            default_limits: self.default_limits,
        })
    }

    /// Gives up what only `parked` needs.
    pub fn stay_mapped(&mut self) {
        self.mapping.settle();
    }

    /// For a forked child.
    pub fn after_fork(&self) {
        self.mapping.backing().inspect(|backing| backing.after_fork());
    }
}

impl Parked {
    /// The store has no view.
    pub fn wake(&self) -> Result<Store, OpenError> {
        let mut store = Store::over(self.backing.map()?, self.rebase);
        store.default_limits = self.default_limits;
        store.set_flush_test(self.is_flushed);
        store.on_refusal = self.on_refusal;
        store.stay_mapped();
        Ok(store)
    }
}
