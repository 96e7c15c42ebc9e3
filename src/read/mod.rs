//! Reading entries as PHP values.
//!
//! An array or a graph is unpacked from its bytes, unless its hot form is to be had. Where requests end, that is an image
//! in the table, which the `Lender` lends. Elsewhere it is a copy of the process's own, which the `Memo` remembers.

mod arena;
mod batch;
mod damage;
mod lender;
mod memo;
mod mode;
mod page_claims;
mod trap;

use damage::DamageLog;
use lender::Lender;
use memo::Memo;
pub use mode::{configure, describe};
use zm_store::{Found, Key, Shape, Snapshot, Space, Store, Version, WriteError};

use crate::space;
use crate::table::Membership;
use crate::value::packed::Packed;
use crate::value::stored::{self, STRING_HEAD_BYTES, tag};
use crate::value::{self, Decoder, Fidelity, Unread};
use crate::zend::{OwnedArray, PhpResult, Scoped, Str, Zval};

/// A buffer that has grown past this is given back to the system.
const KEPT_BUFFER_BYTES: usize = 1 << 20;
const TRIES_BEFORE_SNAPSHOT: u32 = 4;

pub struct Reader {
    pub membership: Membership,
    pub decoder: Decoder,
    lender: Lender,
    memo: Memo,
    /// For packed bytes, which a writer could change while they are unpacked.
    buffer: Scoped<Vec<u8>>,
    damage: DamageLog,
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
            buffer: Scoped::new(Vec::new()),
            damage: DamageLog::new(),
        }
    }

    pub fn begin_request(&self) {
        if mode::remembers() {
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
        if mode::remembers() {
            self.memo.begin_read(store, key.hash());
        }
        store.prefetch_entry(key);
        // Each path returns by itself, which keeps the value in registers.
        match store.try_find(key).map(|found| found.map(|found| small_value(&found))) {
            Ok(None) => {
                self.forget_key(key);
                self.counted(key, None)
            }
            Ok(Some(Some(value))) => self.counted(key, Some(value)),
            _ => match self.peek(store, *key)? {
                Some(value) => self.counted(key, Some(value)),
                None => self.counted(key, None),
            },
        }
    }

    /// As `Store::remove`, and lets go of what is remembered of the key.
    #[inline]
    pub fn remove(&self, store: &Store, key: &Key) -> Result<bool, WriteError> {
        self.forget_key(key);
        store.remove(key)
    }

    #[inline(always)]
    fn forget_key(&self, key: &Key) {
        if mode::remembers() {
            self.memo.forget_key(key.hash());
        }
    }

    /// For after many entries have been removed.
    pub fn forget_removed(&self, store: &Store) {
        self.memo.forget_removed(store, usize::MAX);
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

    /// As `fetch`, but unseen by the counters and by eviction.
    #[inline(never)]
    pub fn peek(&'static self, store: &Store, key: Key) -> PhpResult<Option<Zval>> {
        // A snapshot's value is always copied, which `memory_limit` may not allow.
        for _ in 0..TRIES_BEFORE_SNAPSHOT {
            let Some(found) = store.find(&key) else { return Ok(None) };
            if let Some(outcome) = self.value_of(store, &key, &found) {
                return self.settle(&key, found.word(), outcome);
            }
        }
        store.snapshot(&key).map_or(Ok(None), |snapshot| self.restore(&key, &snapshot))
    }

    /// The value of a snapshot of `key`, which is neither lent nor remembered. None if it cannot be restored.
    pub fn restore(&self, key: &Key, snapshot: &Snapshot) -> PhpResult<Option<Zval>> {
        self.settle(key, snapshot.word(), self.decoder.decode(snapshot.value(), fidelity_of(key)))
    }

    #[inline(always)]
    pub fn counted(&self, key: &Key, value: Option<Zval>) -> PhpResult<Option<Zval>> {
        self.count(key.space(), key.hash(), value.is_some());
        Ok(value)
    }

    #[inline(always)]
    pub fn count(&self, space: Space, hash: u32, is_hit: bool) {
        self.membership.note_read(space, hash, is_hit);
    }

    #[inline(always)]
    fn settle(&self, key: &Key, stamp: u64, outcome: Result<Zval, Unread>) -> PhpResult<Option<Zval>> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Unread::Thrown(thrown)) => Err(thrown),
            Err(Unread::Miss | Unread::NeedsText(_)) => Ok(None),
            Err(Unread::Damaged(fault)) => {
                self.damage.report(key, stamp, fault);
                Ok(None)
            }
        }
    }

    /// None for a value that was replaced while it was being read, or is damaged.
    #[inline(always)]
    fn value_of(&'static self, store: &Store, key: &Key, found: &Found) -> Option<Result<Zval, Unread>> {
        match found.tag() {
            tag::ARRAY | tag::GRAPH => self.packed_value(store, key, found),
            tag::LONG_STRING => self.long_string(found).map(Ok),
            tag::SERIALIZED => copy_string(found, 0, 0).map(|text| value::unserialize(&text, fidelity_of(key))),
            _ => small_value(found).map(Ok),
        }
    }

    /// What is to be had of a version without copying it.
    #[inline(always)]
    fn lend_or_recall<'s>(&'static self, version: Version, image: impl FnOnce() -> Option<Found<'s>>) -> Option<Zval> {
        if mode::lends() { self.lender.lend(&self.membership, version, image) } else { self.memo.recall(version) }
    }

    /// A long string is its own image.
    #[inline(always)]
    fn long_string(&'static self, found: &Found) -> Option<Zval> {
        let version = found.version();
        let kept = self.lend_or_recall(version, || Some(*found));
        if kept.is_some() {
            return kept;
        }
        let len = found.body_len()?;
        if !stored::is_string_head(found.first_words()?, len) {
            return None;
        }
        let string = copy_string(found, STRING_HEAD_BYTES, 1)?;
        if self.memo.admits_string(version, len) {
            self.memo.keep_string(version, &string, len);
        }
        Some(string)
    }

    #[inline(always)]
    fn packed_value(&'static self, store: &Store, key: &Key, found: &Found) -> Option<Result<Zval, Unread>> {
        match self.lend_or_recall(found.version(), || found.image()) {
            Some(hot_form) => Some(self.value_of_hot_form(store, key, found, hot_form)),
            None => self.copy_and_unpack(store, key, found),
        }
    }

    #[inline(never)]
    fn copy_and_unpack(&'static self, store: &Store, key: &Key, found: &Found) -> Option<Result<Zval, Unread>> {
        if mode::lends() {
            store.prefetch_heat(found.version());
        }
        let mut bytes = self.buffer.take();
        let is_copied = found.shape() == Shape::Bytes && found.copy_into(&mut bytes);
        let outcome = is_copied.then(|| self.unpack(store, key, found, &bytes));
        if bytes.capacity() <= KEPT_BUFFER_BYTES {
            self.buffer.set(bytes);
        }
        outcome
    }

    #[inline(always)]
    fn unpack(&'static self, store: &Store, key: &Key, found: &Found, bytes: &[u8]) -> Result<Zval, Unread> {
        let packed = value::open(found.tag(), bytes)?;
        match self.new_hot_form(store, found, &packed)? {
            Some(hot_form) => self.value_of_hot_form(store, key, found, hot_form),
            None => self.decoder.unpack(&packed, fidelity_of(key)),
        }
    }

    /// None unless the value has earned one.
    #[inline(always)]
    fn new_hot_form(&'static self, store: &Store, found: &Found, packed: &Packed) -> Result<Option<Zval>, Unread> {
        let version = found.version();
        if packed.php_bytes == 0 {
            return Ok(None);
        }
        if mode::lends() {
            return Ok(self.lender.lend_new_image(&self.membership, found, packed));
        }
        if !self.memo.admits_array(version, packed.php_bytes) {
            return Ok(None);
        }
        let hot_form = self.decoder.unpack_hot_form(packed)?;
        // SAFETY: it has just been unpacked.
        unsafe { self.memo.keep_array(version, &hot_form, packed.php_bytes, store.size()) };
        Ok(Some(hot_form))
    }

    /// An array is its own hot form.
    #[inline(always)]
    fn value_of_hot_form(&self, store: &Store, key: &Key, found: &Found, hot_form: Zval) -> Result<Zval, Unread> {
        if found.tag() == tag::ARRAY { Ok(hot_form) } else { self.build(store, key, &hot_form) }
    }

    /// The objects that a graph's hot form stands for.
    #[inline(never)]
    fn build(&self, store: &Store, key: &Key, hot_form: &Zval) -> Result<Zval, Unread> {
        let fidelity = fidelity_of(key);
        match self.decoder.build(hot_form, fidelity) {
            Err(Unread::NeedsText(options)) => match store.snapshot(key).ok_or(Unread::Miss)? {
                graph if graph.tag() == tag::GRAPH => {
                    value::by_text(&value::open(tag::GRAPH, graph.bytes())?, options, fidelity)
                }
                other => self.decoder.decode(other.value(), fidelity),
            },
            outcome => outcome,
        }
    }
}

/// APCu's users count on what `unserialize()` does.
#[inline(always)]
fn fidelity_of(key: &Key) -> Fidelity {
    if key.space() == space::APCU { Fidelity::AsPhp } else { Fidelity::ExactOrMiss }
}

/// None for anything but a scalar or a short string, and if that was replaced meanwhile.
#[inline(always)]
fn small_value(found: &Found) -> Option<Zval> {
    match (found.tag(), found.shape()) {
        (scalar @ tag::NULL..=tag::FLOAT, Shape::Word) => Some(Zval::scalar(scalar, found.word())),
        (tag::SHORT_STRING, Shape::Bytes) => copy_string(found, 0, 0),
        _ => None,
    }
}

/// The body as a string, less the bytes `before` and `after` it.
#[inline(always)]
fn copy_string(found: &Found, before: usize, after: usize) -> Option<Zval> {
    // SAFETY: `copy_body` fills the whole target.
    unsafe {
        Zval::filled_string(found.body_len()?.checked_sub(before + after)?, |target| found.copy_body(before, target))
    }
}
