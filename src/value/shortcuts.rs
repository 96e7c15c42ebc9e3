//! Shortcuts for the keys that a request reads again and again, found by the address of the key's string.
//!
//! A lookup is cheap, so this has to be cheaper, and cost next to nothing where it does not help: a short request has
//! no slots, each address has one, and a key takes it only when it is read for the second time with no change between.

use zm_store::{Bookmark, Key, Marked, Space, Store};

use super::stored::{MAX_SHORT_STRING, tag};
use super::{memo, table};
use crate::zend::{Local, OwnedStr, Str, Zval};

const SLOTS: usize = 2048;
/// Making and clearing the slots costs about as much as a few hundred reads.
const READS_BEFORE_SLOTS: u32 = 1024;

static TABLE: Local<Table> = Local::new(Table { slots: Vec::new(), reads_left: None });

struct Table {
    slots: Vec<Slot>,
    /// Until there are slots. None outside a request.
    reads_left: Option<u32>,
}

#[derive(Default)]
#[repr(align(64))]
struct Slot {
    shortcut: Option<Shortcut>,
    hash: u32,
    memo_place: u16,
    /// A digest of the last key that was looked for here in vain, and of its version.
    candidate: u16,
}

/// Holding the strings keeps their bytes as they are, and their addresses from being used again.
struct Shortcut {
    name: OwnedStr,
    namespace: Option<OwnedStr>,
    bookmark: Bookmark<'static>,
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

/// All that a shortcut is known by.
#[derive(Clone, Copy)]
pub struct Addresses {
    pub space: Space,
    /// Zero for none.
    pub namespace: usize,
    pub text: usize,
}

impl Addresses {
    /// No string is smaller than 32 bytes, so neighbours never meet. One name has another slot in each space.
    #[inline(always)]
    fn slot(self) -> usize {
        ((self.text + self.namespace) / 32 + self.space as usize * (SLOTS / 3)) % SLOTS
    }
}

/// The value, or what `absent` gives, and the read counted. None if there is no shortcut that still holds.
#[inline(always)]
pub fn recall(name: Addresses, absent: impl FnOnce() -> Zval) -> Option<Zval> {
    let table = TABLE.borrow();
    let slot = table.slots.get(name.slot())?;
    let shortcut = slot.shortcut.as_ref().filter(|shortcut| {
        shortcut.name.address() == name.text && shortcut.namespace.as_deref().map_or(0, Str::address) == name.namespace
    })?;
    let value = match shortcut.bookmark.follow() {
        Marked::Entry { tag: scalar @ ..=tag::FLOAT, word } => Zval::scalar(scalar, word),
        Marked::Entry { tag: tag::SHORT_STRING, .. } => shortcut.value.as_deref()?.into(),
        Marked::Entry { word, .. } => memo::recall_at(slot.memo_place, slot.hash, word)?,
        Marked::Absent => {
            table::note_read(name.space, slot.hash, false);
            return Some(absent());
        }
        Marked::Outdated => return None,
    };
    table::note_read(name.space, slot.hash, true);
    Some(value)
}

/// Whether the key, for which `recall` gave nothing, has earned a shortcut.
#[inline(always)]
pub fn is_earned(store: &Store, name: Name, key: &Key) -> bool {
    TABLE.with(|table| {
        let Some(slot) = table.slots.get_mut(name.addresses().slot()) else {
            table.count_read();
            return false;
        };
        let candidate = (key.hash() ^ store.version(key)) as u16;
        std::mem::replace(&mut slot.candidate, candidate) == candidate && name.text.is_shared()
    })
}

/// `value` was read after `bookmark` was made.
pub fn add(name: Name, key: &Key, bookmark: Bookmark<'static>, value: Option<&Zval>) {
    let is_short = |string: &&Str| string.bytes().len() <= MAX_SHORT_STRING;
    if !is_short(&name.text)
        || matches!(bookmark.follow(), Marked::Outdated | Marked::Entry { tag: tag::SERIALIZED, .. })
    {
        return;
    }
    let value = value.and_then(Zval::as_string).filter(is_short).map(OwnedStr::from);
    let shortcut = Shortcut { name: name.text.into(), namespace: name.namespace.map(OwnedStr::from), bookmark, value };
    let mut slot =
        Slot { shortcut: Some(shortcut), hash: key.hash(), memo_place: memo::place_of(key.hash()), candidate: 0 };
    TABLE.with(|table| table.slots.get_mut(name.addresses().slot()).map(|old| std::mem::swap(old, &mut slot)));
}

pub fn open() {
    TABLE.with(|table| table.reads_left = Some(READS_BEFORE_SLOTS));
}

/// Releases everything while the request's memory is still there, and takes nothing more.
pub fn close() {
    let mut slots = TABLE.with(|table| {
        table.reads_left = None;
        std::mem::take(&mut table.slots)
    });
    slots.clear();
    TABLE.with(|table| table.slots = slots);
}

/// For a request that ended without `close`: what is held goes with its memory.
pub fn abandon() {
    TABLE.with(|table| {
        table.reads_left = None;
        table.slots.drain(..).for_each(std::mem::forget);
    });
}

impl Table {
    #[inline]
    fn count_read(&mut self) {
        match &mut self.reads_left {
            Some(0) => self.make_slots(),
            Some(left) => *left -= 1,
            None => {}
        }
    }

    #[cold]
    fn make_slots(&mut self) {
        self.slots.resize_with(SLOTS, Slot::default);
    }
}
