//! What can be done to one entry.

use zm_store::{Change, Current, Key, Store, Value, now_ms};

use super::stamps::Stamps;
use crate::request;
use crate::space;
use crate::table::{self, refusals};
use crate::value::{self, Fidelity, Unstorable, stored};
use crate::zend::{PhpResult, Str, Zval, runtime};

/// The entries as one call sees them.
#[derive(Clone, Copy)]
pub struct Entries {
    pub store: &'static Store,
    /// The second at which `apc.use_request_time` has stopped the clock.
    stopped_at: Option<i64>,
}

/// What a write does to a live entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Replace,
    Keep,
    /// As `Keep`, for what is probably a lock.
    Claim,
}

impl Entries {
    /// None if the settings disable the cache, or there is no table.
    #[inline(always)]
    pub fn open() -> Option<Self> {
        let state = &request::current().apcu;
        if !state.is_enabled.get() || !state.is_allowed_in_sapi.get() {
            return None;
        }
        let store = table::store()?;
        Some(Self { store, stopped_at: state.stops_clock.get().then(runtime::request_time) })
    }

    #[inline(always)]
    pub fn now(self) -> i64 {
        self.stopped_at.unwrap_or_else(|| (now_ms() / 1000).cast_signed())
    }

    #[inline(always)]
    pub fn key(self, name: &[u8]) -> Key<'_> {
        let key = self.store.key(space::APCU, name);
        self.stopped_at.map_or(key, |second| key.as_of(second.cast_unsigned() * 1000))
    }

    #[inline(always)]
    pub fn fetch(self, name: &Str) -> PhpResult<Option<Zval>> {
        request::reader().fetch(self.store, &self.key(name.bytes()))
    }

    /// As `fetch`, but not counted.
    pub fn peek(self, name: &[u8]) -> PhpResult<Option<Zval>> {
        request::reader().peek(self.store, self.key(name))
    }

    /// Counts as a read.
    pub fn has(self, name: &[u8]) -> bool {
        let key = self.key(name);
        let is_hit = self.store.find(&key).is_some();
        request::reader().count(space::APCU, key.hash(), is_hit);
        is_hit
    }

    /// What the value's own methods throw is passed on.
    #[inline(always)]
    pub fn save(self, name: &[u8], value: &Zval, ttl: i64, existing: Existing) -> PhpResult<bool> {
        match value::as_stored(value) {
            Some(value) => Ok(self.write(name, value, ttl, existing)),
            None => self.encode_and_write(name, value, ttl, existing),
        }
    }

    #[inline(never)]
    fn encode_and_write(self, name: &[u8], value: &Zval, ttl: i64, existing: Existing) -> PhpResult<bool> {
        self.store.prefetch_to_write(&self.key(name));
        match request::encoder().any(value, self.store.size(), Fidelity::AsPhp)? {
            Ok(encoded) => Ok(self.write(name, encoded.value(), ttl, existing)),
            Err(unstorable) => {
                refusals::note_unstorable("APCu", unstorable);
                if matches!(unstorable, Unstorable::Resource) {
                    runtime::warn_as_function("Cannot store resources in apcu cache")?;
                }
                Ok(false)
            }
        }
    }

    #[inline(never)]
    fn write(self, name: &[u8], value: Value, ttl: i64, existing: Existing) -> bool {
        let key = self.key(name).guarded(existing == Existing::Claim);
        self.store.prefetch(&key);
        let stamps = Stamps::new(self.now(), ttl);
        let put = Change::PutNoted(value, stamps.deadline(), stamps.into());
        let decide = |current: Option<Current>| match (current, existing) {
            (Some(_), Existing::Keep | Existing::Claim) => (Change::Keep, false),
            _ => (put, true),
        };
        let is_written = self.store.change(&key, decide) == Ok(true);
        if is_written {
            request::reader().membership.with(|member| member.note_insert());
        }
        is_written
    }

    pub fn delete(self, name: &[u8]) -> bool {
        request::reader().remove(self.store, &self.key(name)) == Ok(true)
    }

    /// Gives the sum, which wraps. An absent entry starts from 0, and only then `ttl` applies.
    pub fn add_to_int(self, name: &[u8], step: i64, ttl: i64) -> Option<i64> {
        self.change_int(name, (ttl >= 0).then_some(ttl), |int| Some(int.wrapping_add(step)))
    }

    pub fn compare_and_swap(self, name: &[u8], old: i64, new: i64) -> bool {
        self.change_int(name, None, |int| (int == old).then_some(new)).is_some()
    }

    /// Atomically, and keeping the deadline. Without `ttl_if_absent` no entry is made.
    #[inline(always)]
    fn change_int(self, name: &[u8], ttl_if_absent: Option<i64>, next: impl Fn(i64) -> Option<i64>) -> Option<i64> {
        let key = self.key(name).guarded(true);
        let now = self.now();
        let changed = |current: Option<Current>| {
            let (int, stamps) = match current {
                Some(live) => (stored::as_int(live.value())?, Stamps { modified: now, ..live.note().into() }),
                None => (0, Stamps::new(now, ttl_if_absent?)),
            };
            Some((next(int)?, stamps))
        };
        let outcome = self.store.change(&key, |current| match changed(current) {
            Some((int, stamps)) => {
                let deadline = current.map_or(stamps.deadline(), |live| live.deadline());
                (Change::PutNoted(stored::int(int), deadline, stamps.into()), Some((int, current.is_none())))
            }
            None => (Change::Keep, None),
        });
        let (int, is_new) = outcome.ok()??;
        // Counters are written far more often than read, and would otherwise look unused to eviction.
        request::reader().membership.with(|member| if is_new { member.note_insert() } else { member.note_use(&key) });
        Some(int)
    }
}
