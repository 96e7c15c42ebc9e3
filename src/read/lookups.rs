//! A cache of lookups, for the keys that a request reads again and again, found by the address of the key's string.
//!
//! A lookup is cheap, so this has to be cheaper, and cost next to nothing where it does not help: a short request has
//! no cache, each address has one line, and a key takes it only when it is read for the second time with no change between.

use zm_store::{Key, Recheck, SavedLookup, Space, Store};

use super::memo::{Memo, Version};
use crate::value::stored::{MAX_SHORT_STRING, tag};
use crate::zend::{OwnedStr, Scoped, Str, Zval};

const LINES: usize = 2048;
/// Making and clearing the lines costs about as much as a few hundred reads.
const READS_BEFORE_LINES: u32 = 1024;

pub struct Lookups(Scoped<State>);

struct State {
    lines: Vec<Line>,
    /// Until there are lines. None outside a request.
    reads_left: Option<u32>,
}

#[derive(Default)]
#[repr(align(64))]
struct Line {
    cached: Option<Cached>,
    hash: u32,
    memo_place: u16,
    /// A digest of the last key that was looked for here in vain, and of its version.
    candidate: u16,
}

/// Keeping the strings keeps their bytes as they are, and their addresses from being used again.
struct Cached {
    name: OwnedStr,
    namespace: Option<OwnedStr>,
    lookup: SavedLookup<'static>,
    /// The value, if it is a short string. Larger ones are the memo's, which has a budget.
    value: Option<OwnedStr>,
}

/// A key as PHP passed it.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub space: Space,
    pub namespace: Option<&'a Str>,
    pub text: &'a Str,
}

impl<'a> Name<'a> {
    #[inline(always)]
    pub fn key(self, store: &Store) -> Key<'a> {
        store.key_in(self.space, self.namespace.map_or(&[], Str::bytes), self.text.bytes())
    }

    #[inline(always)]
    fn addresses(self) -> Addresses {
        Addresses { space: self.space, namespace: self.namespace.map_or(0, Str::address), text: self.text.address() }
    }
}

/// All that a cached lookup is known by.
#[derive(Clone, Copy)]
pub struct Addresses {
    pub space: Space,
    /// Zero for none.
    pub namespace: usize,
    pub text: usize,
}

impl Addresses {
    /// No string is smaller than 32 bytes, so neighbours never meet. One name has another line in each space.
    #[inline(always)]
    fn line(self) -> usize {
        ((self.text + self.namespace) / 32 + self.space as usize * (LINES / 3)) % LINES
    }
}

impl Lookups {
    pub const fn new() -> Self {
        Self(Scoped::new(State { lines: Vec::new(), reads_left: None }))
    }

    /// The value, or what `absent` gives. None unless the lookup is cached and still holds.
    /// `count` gets the key's hash, and whether it was a hit.
    #[inline(always)]
    pub fn recall(
        &self,
        name: Addresses,
        memo: &Memo,
        absent: impl FnOnce() -> Zval,
        count: impl Fn(u32, bool),
    ) -> Option<Zval> {
        let state = self.0.borrow();
        let line = state.lines.get(name.line())?;
        let cached = line.cached.as_ref().filter(|cached| {
            cached.name.address() == name.text && cached.namespace.as_deref().map_or(0, Str::address) == name.namespace
        })?;
        let value = match cached.lookup.recheck() {
            Recheck::Entry { tag: scalar @ ..=tag::FLOAT, word } => Zval::scalar(scalar, word),
            Recheck::Entry { tag: tag::SHORT_STRING, .. } => cached.value.as_deref()?.into(),
            Recheck::Entry { word, .. } => memo.recall_at(line.memo_place, Version { hash: line.hash, stamp: word })?,
            Recheck::Absent => {
                count(line.hash, false);
                return Some(absent());
            }
            Recheck::Outdated => return None,
        };
        count(line.hash, true);
        Some(value)
    }

    /// Whether the key, for which `recall` gave nothing, has earned a line.
    #[inline(always)]
    pub fn is_earned(&self, store: &Store, name: Name, key: &Key) -> bool {
        self.0.with(|state| {
            let Some(line) = state.lines.get_mut(name.addresses().line()) else {
                state.count_read();
                return false;
            };
            let candidate = (key.hash() ^ store.version(key)) as u16;
            std::mem::replace(&mut line.candidate, candidate) == candidate && name.text.is_shared()
        })
    }

    /// `value` was read after `lookup` was saved.
    pub fn add(&self, name: Name, hash: u32, lookup: SavedLookup<'static>, value: Option<&Zval>, memo_place: u16) {
        let is_short = |string: &&Str| string.bytes().len() <= MAX_SHORT_STRING;
        let can_be_recalled = match lookup.recheck() {
            Recheck::Entry { tag, .. } => value.is_some() && !tag::has_objects(tag),
            Recheck::Absent => true,
            Recheck::Outdated => false,
        };
        if !is_short(&name.text) || !can_be_recalled {
            return;
        }
        let value = value.and_then(Zval::as_string).filter(is_short).map(OwnedStr::from);
        let cached = Cached { name: name.text.into(), namespace: name.namespace.map(OwnedStr::from), lookup, value };
        let mut line = Line { cached: Some(cached), hash, memo_place, candidate: 0 };
        self.0.with(|state| state.lines.get_mut(name.addresses().line()).map(|old| std::mem::swap(old, &mut line)));
    }

    pub fn open(&self) {
        self.0.with(|state| state.reads_left = Some(READS_BEFORE_LINES));
    }

    /// Releases everything while the request's memory is still there, and takes nothing more.
    pub fn close(&self) {
        let mut lines = self.0.with(|state| {
            state.reads_left = None;
            std::mem::take(&mut state.lines)
        });
        lines.clear();
        self.0.with(|state| state.lines = lines);
    }

    /// For a request that ended without `close`: what is kept goes with its memory.
    pub fn abandon(&self) {
        self.0.with(|state| {
            state.reads_left = None;
            state.lines.drain(..).for_each(std::mem::forget);
        });
    }
}

impl State {
    #[inline]
    fn count_read(&mut self) {
        match &mut self.reads_left {
            Some(0) => self.make_lines(),
            Some(left) => *left -= 1,
            None => {}
        }
    }

    #[cold]
    fn make_lines(&mut self) {
        self.lines.resize_with(LINES, Line::default);
    }
}
