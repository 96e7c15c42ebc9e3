//! Reading entries as PHP values: lent where requests end, copied elsewhere, and remembered for the rest of the request.

mod arena;
mod batch;
#[cfg(php_zts)]
mod loans;
mod memo;
mod sealed;
mod sharing;
mod trap;

use hashbrown::HashSet;
use memo::{Memo, Version};
use sharing::Lender;
pub use sharing::{configure, describe};
use zm_store::{Disturbed, Found, Key, Shape, Snapshot, Space, Store};

use crate::table::Membership;
use crate::value::stored::{STRING_HEAD_BYTES, tag};
use crate::value::{self, Decoder, Fidelity, Plain};
use crate::zend::{OwnedArray, PhpResult, Scoped, Str, Zval, runtime};

/// Each damaged version is logged once, up to so many for a process.
const MAX_DAMAGE_REPORTS: usize = 1000;

pub struct Reader {
    pub membership: Membership,
    pub decoder: Decoder,
    lender: Lender,
    memo: Memo,
    damaged: Scoped<Option<HashSet<(u32, u64)>>>,
}

/// For the end of the module.
///
/// # Safety
/// No request is running.
pub unsafe fn stop() {
    trap::disarm();
    // SAFETY: only a request has pages of the arena.
    unsafe { arena::release() };
}

impl Reader {
    pub const fn new() -> Self {
        Self {
            membership: Membership::new(),
            decoder: Decoder::new(),
            lender: Lender::new(),
            memo: Memo::new(),
            damaged: Scoped::new(None),
        }
    }

    pub fn begin_request(&self) {
        if sharing::may_share() {
            self.memo.open();
        }
    }

    /// Releases the PHP values that it has kept.
    pub fn finish_request(&self) {
        self.memo.close();
    }

    /// Drops the pins, and all else that values point into.
    ///
    /// # Safety
    /// No value of the request is used again.
    pub unsafe fn after_request(&self) {
        self.memo.abandon();
        self.decoder.end_request();
        // SAFETY: the caller's promise.
        unsafe { self.lender.end_request() };
        self.membership.end_request();
    }

    /// Reads a value, and counts the hit or miss. One that cannot be restored is a miss.
    #[inline(always)]
    pub fn fetch(&'static self, store: &Store, key: &Key) -> PhpResult<Option<Zval>> {
        store.prefetch(key);
        // Each path returns by itself, which keeps the value in registers.
        match store.try_find(key) {
            Ok(None) => self.counted(key, None),
            Ok(Some(found)) => match self.at_hand(key, &found) {
                Some(value) => self.counted(key, Some(value)),
                None => self.fetch_slowly(store, *key),
            },
            Err(Disturbed) => self.fetch_slowly(store, *key),
        }
    }

    /// An array by name of what `make` gives for each name and a function that fetches its key. Faster than one by one.
    #[inline(always)]
    pub fn fetch_batch<'n>(
        &'static self,
        store: &Store,
        names: impl Iterator<Item = &'n Str> + Clone,
        key_of: impl Fn(&'n [u8]) -> Key<'n>,
        mut make: impl FnMut(&Str, &dyn Fn() -> PhpResult<Option<Zval>>) -> PhpResult<Option<Zval>>,
    ) -> PhpResult<OwnedArray> {
        let mut keys = Vec::with_capacity(names.size_hint().1.unwrap_or(0));
        keys.extend(names.clone().map(|name| key_of(name.bytes())));
        let mut results = OwnedArray::with_capacity(keys.len());
        for (name, key) in names.zip(batch::prefetching(store, &keys)) {
            if let Some(value) = make(name, &|| self.fetch(store, key))? {
                results.set_shared(name, value);
            }
        }
        Ok(results)
    }

    #[inline(always)]
    fn fetch_slowly(&'static self, store: &Store, key: Key) -> PhpResult<Option<Zval>> {
        match self.peek(store, key)? {
            Some(value) => self.counted(&key, Some(value)),
            None => self.counted(&key, None),
        }
    }

    /// As `fetch`, but unseen by the counters and by eviction.
    #[inline(never)]
    pub fn peek(&'static self, store: &Store, key: Key) -> PhpResult<Option<Zval>> {
        match self.peek_plain(store, &key)? {
            Some(plain) => self.finish(&key, plain, fidelity_of(&key)),
            None => Ok(None),
        }
    }

    /// The entry's value with its objects not yet built. Runs no PHP code.
    #[inline(always)]
    pub fn peek_plain(&'static self, store: &Store, key: &Key) -> PhpResult<Option<Plain>> {
        let Some(found) = store.find(key) else { return Ok(None) };
        let version = Version { hash: key.hash(), stamp: found.word() };
        let value = match found.tag() {
            ..=tag::SHORT_STRING => self.at_hand(key, &found),
            tag::SERIALIZED => copy_string(&found, 0, 0),
            _ => self.memo.recall(version).or_else(|| self.lend(version, &found)),
        };
        match value {
            Some(value) => Ok(Some(Plain::new(found.tag(), value))),
            None => self.copy(store, key, &found),
        }
    }

    /// Builds the objects of what `peek_plain` gave.
    #[inline(always)]
    pub fn finish(&self, key: &Key, plain: Plain, fidelity: Fidelity) -> PhpResult<Option<Zval>> {
        Ok(self.decoder.finish(plain, fidelity)?.unwrap_or_else(|fault| self.report_damage(key, 0, fault)))
    }

    /// The value of a snapshot of `key`, for a caller that wants neither a pin nor the memo. None if it is damaged.
    pub fn restore(&self, key: &Key, snapshot: Snapshot) -> PhpResult<Option<Zval>> {
        let (tag, stamp) = (snapshot.tag(), snapshot.word());
        match value::copy(snapshot)? {
            Ok(copied) => self.finish(key, Plain::new(tag, copied.into_parts().0), fidelity_of(key)),
            Err(fault) => Ok(self.report_damage(key, stamp, fault)),
        }
    }

    #[inline(always)]
    pub fn counted(&self, key: &Key, value: Option<Zval>) -> PhpResult<Option<Zval>> {
        self.count(key.space(), key.hash(), value.is_some());
        Ok(value)
    }

    #[inline(always)]
    pub fn count(&self, space: Space, hash: u32, is_hit: bool) {
        self.membership.with(|member| member.note_read(space, hash, is_hit));
    }

    /// The value, if it is small or was read before.
    #[inline(always)]
    fn at_hand(&self, key: &Key, found: &Found) -> Option<Zval> {
        match (found.tag(), found.shape()) {
            (scalar @ tag::NULL..=tag::FLOAT, Shape::Word) => Some(Zval::scalar(scalar, found.word())),
            (tag::SHORT_STRING, Shape::Bytes) => copy_string(found, 0, 0),
            (tag::ARRAY | tag::LONG_STRING, _) => self.memo.recall(Version { hash: key.hash(), stamp: found.word() }),
            _ => None,
        }
    }

    #[inline(always)]
    fn lend(&'static self, version: Version, found: &Found) -> Option<Zval> {
        self.lender.lend(&self.membership, found).inspect(|value| self.memo.keep_lent(version, value))
    }

    /// For what cannot be lent, was replaced while it was being read, or is damaged.
    #[inline(never)]
    fn copy(&self, store: &Store, key: &Key, found: &Found) -> PhpResult<Option<Plain>> {
        let hash = key.hash();
        if found.tag() == tag::LONG_STRING
            && value::has_sound_string_head(found)
            && let Some(text) = copy_string(found, STRING_HEAD_BYTES, 1)
        {
            self.memo.keep_string(Version { hash, stamp: found.word() }, &text, found.body_len().unwrap_or(0));
            return Ok(Some(Plain::new(tag::LONG_STRING, text)));
        }
        let Some(snapshot) = found.snapshot().or_else(|| store.snapshot(key)) else { return Ok(None) };
        let (tag, stamp, len) = (snapshot.tag(), snapshot.word(), snapshot.bytes().len());
        let value = match value::copy(snapshot)? {
            Ok(copied) if copied.arrays().is_empty() => copied.into_parts().0,
            Ok(copied) => self.memo.keep_array(Version { hash, stamp }, copied, len, store.size()),
            Err(fault) => return Ok(self.report_damage(key, stamp, fault)),
        };
        Ok(Some(Plain::new(tag, value)))
    }

    #[cold]
    fn report_damage<T>(&self, key: &Key, stamp: u64, fault: &str) -> Option<T> {
        let is_news = self.damaged.with(|seen| {
            let seen = seen.get_or_insert_default();
            seen.len() < MAX_DAMAGE_REPORTS && seen.insert((key.hash(), stamp))
        });
        if is_news {
            let name = key.name().escape_ascii();
            runtime::log(&format!(
                "the entry \"{name}\" is damaged, and reads as a miss until it is written again: {fault}"
            ));
        }
        None
    }
}

/// APCu's users count on what `unserialize()` does.
#[inline(always)]
fn fidelity_of(key: &Key) -> Fidelity {
    if key.space() == Space::Apcu { Fidelity::AsPhp } else { Fidelity::ExactOrMiss }
}

/// The body as a string, less the bytes `before` and `after` it.
#[inline(always)]
fn copy_string(found: &Found, before: usize, after: usize) -> Option<Zval> {
    // SAFETY: `copy_body` fills the whole target.
    unsafe {
        Zval::filled_string(found.body_len()?.checked_sub(before + after)?, |target| found.copy_body(before, target))
    }
}
