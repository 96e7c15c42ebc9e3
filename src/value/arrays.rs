//! Walking a PHP array into an image. The walk runs no PHP code and allocates no PHP memory.

use hashbrown::HashMap;

use super::image::{Builder, Element, OpenArray, StringRef};
use super::stored::tag;
use crate::zend::{Array, ArrayKey, Str, View, Zval};

/// Also bounds what goes to PHP's serializer, which needs much stack and may have only a Fiber's.
const MAX_PLAIN_DEPTH: u32 = 512;
const MAX_ANY_DEPTH: u32 = 1024;
const RECENT_STRINGS: usize = 32;

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Unstorable {
    #[error("an object cannot be stored: only null, bool, int, float, string and arrays of them")]
    Object,
    #[error("a resource cannot be stored")]
    Resource,
    #[error("a recursive array cannot be stored")]
    Recursive,
    #[error("an array nested deeper than {0} levels cannot be stored")]
    TooDeep(u32),
    #[error("the value is too long")]
    TooHeavy,
}

/// What the walk does with an object, or with a PHP reference that something else has too.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Purpose {
    /// Refuses an object, and looks through a reference.
    #[default]
    Plain,
    /// Stops at either with `Unstorable::Object`.
    Exact,
    /// Goes on, to refuse what would exhaust PHP's serializer. The image is of no use.
    Vetting,
}

#[derive(Default)]
pub struct Workspace {
    pub builder: Builder,
    /// Arrays with several owners, by address. None while the walk is inside one.
    shared: HashMap<usize, Option<Walked>>,
    /// The last of them that was done: rows often have the very same one, such as `[]`.
    last_shared: Option<(usize, Walked)>,
    /// The last few strings, by address: most repeats in an array are the very same string.
    recent_addresses: [usize; RECENT_STRINGS],
    recent_strings: [StringRef; RECENT_STRINGS],
    weight_left: usize,
    /// The greatest depth so far.
    deepest: u32,
    purpose: Purpose,
    /// Whether the next int key is worked out from the keys that are there, as `unserialize()` does.
    renumbers: bool,
}

#[derive(Clone, Copy)]
struct Walked {
    element: Element,
    weight: usize,
    levels_below: u32,
}

impl Workspace {
    /// Starts an image, whose first array must be opened next.
    pub fn start(&mut self, max_weight: usize, purpose: Purpose, renumbers: bool) {
        self.builder.start();
        self.forget_addresses();
        (self.weight_left, self.deepest, self.purpose, self.renumbers) = (max_weight, 0, purpose, renumbers);
    }

    /// For when PHP code has run, and other arrays and strings may lie where those that were walked did.
    pub fn forget_addresses(&mut self) {
        self.shared.clear();
        self.recent_addresses.fill(0);
        self.last_shared = None;
    }

    pub fn weight_left(&self) -> usize {
        self.weight_left
    }

    pub fn deepest(&self) -> u32 {
        self.deepest
    }

    pub fn array(&mut self, array: &Array, depth: u32) -> Result<Element, Unstorable> {
        let mut open = self.open(array, depth)?;
        for (key, slot) in array.slots() {
            let element = self.element(slot, depth)?;
            self.put(&mut open, key, element)?;
        }
        Ok(open.into())
    }

    /// Makes room for an array like this one, whose elements are `put` next.
    #[inline(always)]
    pub fn open(&mut self, array: &Array, depth: u32) -> Result<OpenArray, Unstorable> {
        self.reach(depth)?;
        self.spend(array.len())?;
        let next_key = if self.renumbers { next_key_of(array) } else { array.next_key() };
        Ok(self.builder.open_array(array.len(), array.is_vector(), next_key))
    }

    /// What lies in an array at `depth`.
    #[inline(always)]
    pub fn element(&mut self, slot: &Zval, depth: u32) -> Result<Element, Unstorable> {
        if let Some(string) = slot.as_string() {
            self.string(string).map(Element::from)
        } else if slot.type_code() <= tag::FLOAT.into() {
            Ok(Element::scalar(slot.type_code() as u8, slot.payload()))
        } else {
            match slot.as_array() {
                Some(inner) if slot.reference_count() == Some(1) => self.array(inner, depth + 1),
                Some(inner) => self.shared_array(inner, depth + 1),
                None => self.unusual(slot, depth),
            }
        }
    }

    #[inline(always)]
    pub fn put(&mut self, array: &mut OpenArray, key: ArrayKey, element: Element) -> Result<(), Unstorable> {
        match key {
            ArrayKey::Int(key) => self.builder.put_at_int(array, key, element),
            ArrayKey::String(key) => {
                let key = self.string(key)?;
                self.builder.put_at_string(array, key, element);
            }
        }
        Ok(())
    }

    /// A reference, an object or a resource in an array at `depth`.
    #[cold]
    fn unusual(&mut self, slot: &Zval, depth: u32) -> Result<Element, Unstorable> {
        // SAFETY: no PHP code runs during the walk.
        let value = unsafe { slot.target() };
        let is_alias = matches!(slot.view(), View::Reference) && slot.reference_count() != Some(1);
        match value.view() {
            _ if is_alias && self.purpose == Purpose::Exact => Err(Unstorable::Object),
            View::Array(inner) => self.shared_array(inner, depth + 1),
            View::String(string) => self.string(string).map(Element::from),
            View::Object(_) | View::Reference => self.refuse_unless_vetting(Unstorable::Object),
            View::Resource => Err(Unstorable::Resource),
            _ => Ok(Element::scalar(value.type_code() as u8, value.payload())),
        }
    }

    /// Stored once but weighed each time, so that an array which doubles by sharing is refused at once.
    #[inline(always)]
    fn shared_array(&mut self, array: &Array, depth: u32) -> Result<Element, Unstorable> {
        match self.last_shared {
            Some((address, walked)) if address == array.raw().addr() => self.repeat(walked, depth),
            _ => self.other_shared_array(array, depth),
        }
    }

    #[inline(always)]
    fn repeat(&mut self, walked: Walked, depth: u32) -> Result<Element, Unstorable> {
        self.reach(depth + walked.levels_below)?;
        self.spend(walked.weight).map(|()| walked.element)
    }

    #[inline(never)]
    fn other_shared_array(&mut self, array: &Array, depth: u32) -> Result<Element, Unstorable> {
        match self.shared.get(&array.raw().addr()).copied() {
            Some(Some(walked)) => return self.repeat(walked, depth),
            Some(None) => return self.refuse_unless_vetting(Unstorable::Recursive),
            None => {}
        }
        self.shared.insert(array.raw().addr(), None);
        let (weight_before, deepest_before) = (self.weight_left, std::mem::take(&mut self.deepest));
        let element = self.array(array, depth)?;
        let walked = Walked { element, weight: weight_before - self.weight_left, levels_below: self.deepest - depth };
        self.shared.insert(array.raw().addr(), Some(walked));
        (self.deepest, self.last_shared) = (self.deepest.max(deepest_before), Some((array.raw().addr(), walked)));
        Ok(element)
    }

    #[inline(always)]
    pub fn string(&mut self, string: &Str) -> Result<StringRef, Unstorable> {
        self.spend(string.bytes().len())?;
        let address = string.address();
        let slot = address / 32 % RECENT_STRINGS;
        if self.recent_addresses[slot] == address {
            Ok(self.recent_strings[slot])
        } else {
            Ok(self.new_string(string, slot))
        }
    }

    #[inline(never)]
    fn new_string(&mut self, string: &Str, slot: usize) -> StringRef {
        let stored = self.builder.string(string.bytes(), string.hash());
        if string.is_shared() {
            (self.recent_addresses[slot], self.recent_strings[slot]) = (string.address(), stored);
        }
        stored
    }

    fn refuse_unless_vetting(&self, refusal: Unstorable) -> Result<Element, Unstorable> {
        if self.purpose == Purpose::Vetting { Ok(Element::NULL) } else { Err(refusal) }
    }

    #[inline]
    fn spend(&mut self, weight: usize) -> Result<(), Unstorable> {
        self.weight_left = self.weight_left.checked_sub(weight).ok_or(Unstorable::TooHeavy)?;
        Ok(())
    }

    #[inline]
    pub fn reach(&mut self, depth: u32) -> Result<(), Unstorable> {
        self.deepest = self.deepest.max(depth);
        let limit = if self.purpose == Purpose::Exact { MAX_ANY_DEPTH } else { MAX_PLAIN_DEPTH };
        if depth > limit { Err(Unstorable::TooDeep(limit)) } else { Ok(()) }
    }
}

/// What `$array[] =` would use in an array that `unserialize()` has made.
#[inline]
fn next_key_of(array: &Array) -> i64 {
    let int_key = |(key, _)| if let ArrayKey::Int(key) = key { Some(key) } else { None };
    match array.len() {
        0 => Zval::empty_array().as_array().map_or(0, Array::next_key),
        len if array.is_vector() => len.cast_signed() as i64,
        _ if array.next_key() == i64::MIN => i64::MIN,
        _ => array.slots().filter_map(int_key).max().map_or(i64::MIN, |key| key.saturating_add(1)),
    }
}
