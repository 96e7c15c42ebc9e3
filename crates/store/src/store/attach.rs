//! The table in a file: joining it, and carrying its contents over into one of another size.

use std::sync::atomic::Ordering::Relaxed;

use super::{Change, LAYOUT_VERSION, Store, checked_size};
use crate::error::{OpenError, WriteError};
use crate::index::{Current, Listed, Rank, Rebase, Secrets};
use crate::segment::{Backing, Mapping, TableFile, TableMaker};
use crate::space::Space;
use crate::{random, units::Units};

/// Cache leaves this fraction of the new heap free, so that carrying it over evicts nothing.
const MARGIN_SHARE: u32 = 16;

struct Maker(Rebase);

impl TableMaker for Maker {
    type Table = Store;

    fn format(&self, mapping: Mapping) -> Result<Store, OpenError> {
        Ok(Store::format(mapping, self.0, random::number()?))
    }

    fn join(&self, mapping: Mapping, is_alone: bool) -> Store {
        let store = Store::over(mapping, self.0);
        if is_alone {
            store.members().thaw();
        }
        store
    }

    /// The seed stays, since some records are named by the hashes of keys.
    fn carry_over(&self, old: &Store, mapping: Mapping) -> Result<Store, OpenError> {
        let new = Store::format(mapping, self.0, old.index.seed());
        new.take_state_of(old).map_err(|error| match error {
            WriteError::Full | WriteError::TooLarge => OpenError::Refused("its state would not fit".into()),
            other => OpenError::Refused(other.to_string()),
        })?;
        new.take_cache_of(old);
        let [from, to] = [old.header, new.header];
        for (from, to) in from.limits.iter().zip(&to.limits).chain([(&from.creation_time, &to.creation_time)]) {
            to.store(from.load(Relaxed), Relaxed);
        }
        Ok(new)
    }
}

impl Store {
    /// Joins the table in `file`, which keeps its size while it is in use. See `TableFile::attach`.
    pub fn attach(file: &TableFile, bytes: usize, rebase: Rebase) -> Result<Self, OpenError> {
        file.attach(&layout(), Some(checked_size(bytes)?), &Maker(rebase))
    }

    /// Joins the table in `file` as it is, if it has one.
    pub fn attach_as_it_is(file: &TableFile, rebase: Rebase) -> Result<Self, OpenError> {
        file.attach(&layout(), None, &Maker(rebase))
    }

    /// Whether the table's file has lost its name, so that new processes get another table.
    #[must_use]
    pub fn is_deleted(&self) -> bool {
        self.mapping.backing().is_some_and(Backing::is_deleted)
    }

    /// Whether another process is attached to the table's file.
    #[must_use]
    pub fn has_other_users(&self) -> bool {
        self.mapping.backing().is_some_and(Backing::has_other_users)
    }

    /// Nobody else has either table. So a lock that has an owner is void.
    fn take_state_of(&self, old: &Self) -> Result<(), WriteError> {
        let mut outcome = Ok(());
        for space in Space::all().filter(|space| space.is_state()) {
            old.for_each_live(space, |entry, current| {
                if outcome.is_ok() && (!space.is_lock() || current.value().token_of_nobody().is_some()) {
                    outcome = self.take(space, entry, current);
                }
            })?;
        }
        outcome
    }

    /// In the order in which entries would outlast eviction. Held entries come all or none.
    fn take_cache_of(&self, old: &Self) {
        let heap = self.index.heap();
        let has_room = |size: Units| heap.free_size() >= size + heap.size() / MARGIN_SHARE;
        let [images, _, evictable, cache, _] = old.index.usage_by_rank().map(|usage| usage.size);
        let takes_held = has_room(cache - evictable);
        let spaces = || Space::CACHE.into_iter().chain(takes_held.then_some(Space::TOGETHER));
        let takes_all = has_room(cache - images);
        for round in 0..if takes_all { 1 } else { 3 } {
            for space in spaces() {
                let _ = old.for_each_live(space, |entry, current| {
                    let (rank, hash) = (current.entry().rank(), current.entry().label().hash());
                    let is_in_use = old.room.eviction.is_in_use(hash);
                    let own_round =
                        if takes_all || rank == Rank::Held { 0 } else { 2 - u8::from(is_in_use || rank > Rank::Plain) };
                    if own_round == round
                        && has_room(current.entry().size())
                        && self.take(space, entry, current).is_ok()
                        && is_in_use
                    {
                        self.room.eviction.touch(hash);
                    }
                });
            }
        }
        self.note_flush();
    }

    fn for_each_live(&self, space: Space, mut visit: impl FnMut(Listed, Current)) -> Result<(), WriteError> {
        let visit_and_keep = |entry: Listed, current: Current| {
            if !entry.deadline.has_passed() {
                visit(entry, current);
            }
            false
        };
        self.remove_all(space, visit_and_keep).map(drop)
    }

    fn take(&self, space: Space, entry: Listed, current: Current) -> Result<(), WriteError> {
        let key = self.key_in(space, entry.namespace, entry.name).guarded(current.entry().form().is_guarded());
        self.change(&key, |_| (Change::PutNoted(current.value(), entry.deadline, entry.note), ()))
    }
}

fn layout() -> String {
    let libc = if cfg!(target_env = "musl") { "musl" } else { "glibc" };
    format!("{LAYOUT_VERSION} ({}, {libc}, hash {:x})", std::env::consts::ARCH, Secrets::fingerprint())
}
