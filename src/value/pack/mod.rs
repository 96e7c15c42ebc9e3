//! Walking a PHP value into its packed form, in one pass.
//!
//! The result must read as `unserialize(serialize($value))`. So `__serialize` and `__sleep` are called in PHP's order, and
//! what only PHP's serializer can store is left to it. A hook can change or free anything that the walk does not hold.

mod classes;
mod objects;
mod properties;
mod references;
mod scan;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use classes::Classes;
use hashbrown::HashMap;
use objects::Objects;
use properties::Properties;
use references::References;
pub use scan::holds_resource;

use super::layouts::Layouts;
use super::packed::{
    Key, NEEDS_TEXT, NO_NEXT_KEY, Packer, Reference, Shape, Text, Token, kind, next_key_of_list, next_key_of_map,
};
use super::stored::{Fidelity, tag};
use crate::zend::{self, Array, ArrayKey, Held, OwnedArray, Str, Thrown, View, Zval, ffi, guarded, runtime};

/// The limit for state and for values with objects. PHP's serializer needs much stack, and may have only a Fiber's.
const MAX_DEPTH: u32 = 512;
const MAX_DEPTH_WITHOUT_OBJECTS: u32 = 1024;

/// Whether this process can read an array without objects where it lies, so that its size does not matter.
pub static LENDS_ARRAYS: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Unstorable {
    #[error("an object cannot be stored: only null, bool, int, float, string and arrays of them")]
    Object,
    #[error("a resource cannot be stored")]
    Resource,
    #[error("a recursive array cannot be stored")]
    Recursive,
    #[error("an array nested deeper than {MAX_DEPTH} levels cannot be stored")]
    TooDeep,
    #[error("the value is too large; store less, or raise zm_cache.memory")]
    TooHeavy,
    #[error("the value could not be read within memory_limit; store less, or raise memory_limit")]
    TooHeavyToRead,
}

/// Why a value was not packed.
pub enum Stop {
    Thrown(Thrown),
    Refused(Unstorable),
    /// Only PHP's serializer can store the value as it is.
    Serializer,
}

/// What the walk does with an object, or with a PHP reference that something else has too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Refuses an object, and looks through a reference. Runs no PHP code.
    Plain,
    /// Packs an object. A reference that the value has twice needs the serializer's text.
    Any(Fidelity),
    /// Passes over both, to refuse the arrays that would exhaust PHP's serializer. What is packed is of no use.
    Vetting,
}

/// Kept from one value to the next for its memory. It holds no PHP value between them.
#[derive(Default)]
pub struct Workspace {
    pub packer: Packer,
    /// The arrays without objects that have several owners, by address. Holding them keeps that from being used again.
    shared: HashMap<usize, (Walked, Held)>,
    references: References,
    classes: Classes,
    objects: Objects,
    properties: Properties,
}

#[derive(Clone, Copy)]
struct Walked {
    number: u64,
    weight: usize,
    /// The levels that it has, its own included.
    height: u32,
}

struct Walker<'a> {
    space: &'a mut Workspace,
    layouts: &'a Layouts,
    purpose: Purpose,
    /// The whole value, until a hook of the program's is about to run.
    unscanned: Option<&'a Zval>,
    /// A string weighs its bytes. An array weighs its strings, keys included, and one for each element.
    weight_left: usize,
    max_weight: usize,
    max_depth: u32,
    deepest: u32,
    /// The last shared array: rows often have the very same one.
    last_shared: Option<(usize, Walked)>,
    kept_count: u64,
    has_objects: bool,
    /// Rises with each object and alias. An array that has one is walked each time that it comes.
    unshareable: usize,
    /// The addresses of the open arrays that were entered through a PHP reference.
    open_references: Vec<usize>,
    needs_text: bool,
}

impl From<Thrown> for Stop {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl From<Unstorable> for Stop {
    fn from(unstorable: Unstorable) -> Self {
        Self::Refused(unstorable)
    }
}

impl Workspace {
    /// Leaves an array or an object in `packer`, and gives its tag.
    pub fn pack(&mut self, value: &Zval, max_weight: usize, purpose: Purpose, layouts: &Layouts) -> Result<u8, Stop> {
        self.packer.start();
        self.references.start();
        let is_cache = matches!(purpose, Purpose::Any(_));
        let mut walker = Walker {
            space: self,
            layouts,
            purpose,
            unscanned: Some(value),
            weight_left: max_weight,
            max_weight,
            max_depth: if is_cache { MAX_DEPTH_WITHOUT_OBJECTS } else { MAX_DEPTH },
            deepest: 0,
            last_shared: None,
            kept_count: 0,
            has_objects: false,
            unshareable: 0,
            open_references: Vec::new(),
            needs_text: false,
        };
        let outcome = walker.root(value);
        let has_run_hooks = walker.has_run_hooks();
        if walker.has_objects {
            self.properties.clear();
            self.objects.let_go(has_run_hooks);
            self.classes.clear();
        }
        self.references.let_go();
        self.shared.clear();
        if has_run_hooks && outcome.is_ok() {
            // The destructor of what a hook made may just have thrown.
            zend::check()?;
        }
        outcome
    }

    /// Where the value that was just packed has its PHP references, if one of them comes twice. Its bytes lack them.
    #[inline]
    pub fn repeated_references(&self) -> Option<&[Reference]> {
        self.references.if_repeated()
    }

    /// About what it keeps for the next value.
    pub fn capacity_bytes(&self) -> usize {
        self.packer.capacity_bytes()
            + self.shared.allocation_size()
            + self.references.capacity_bytes()
            + self.classes.forms.capacity_bytes()
            + self.objects.capacity_bytes()
            + self.properties.capacity_bytes()
    }
}

impl Walker<'_> {
    fn has_run_hooks(&self) -> bool {
        self.unscanned.is_none()
    }

    fn root(&mut self, value: &Zval) -> Result<u8, Stop> {
        match value.as_array() {
            Some(array) => self.array(array, 1)?,
            None => self.composite(value, 0)?,
        }
        if !self.has_objects {
            if !LENDS_ARRAYS.load(Relaxed) {
                check_readable(self.space.packer.php_bytes())?;
            }
            self.space.packer.finish();
            return Ok(tag::ARRAY);
        }
        if self.deepest > MAX_DEPTH {
            return Err(Stop::Serializer);
        }
        let needs_text = self.needs_text || self.space.classes.needs_text();
        // Text has each shared part as often as it comes, and so has the value that is made of it.
        let unshared_bytes = if needs_text { 2 * (self.max_weight - self.weight_left) } else { 0 };
        check_readable(self.space.packer.php_bytes() + unshared_bytes)?;
        let depth = if needs_text { NEEDS_TEXT } else { self.deepest };
        self.space.packer.finish_graph(self.space.classes.forms.bytes(), depth);
        Ok(tag::GRAPH)
    }

    /// `slot` lies in `depth` arrays and objects. It is not looked at once a hook has run.
    #[inline(always)]
    fn value(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        if self.simple(slot)? { Ok(()) } else { self.composite(slot, depth) }
    }

    /// False, with nothing done, for anything but a scalar or a string.
    #[inline(always)]
    fn simple(&mut self, slot: &Zval) -> Result<bool, Stop> {
        if let Some(string) = slot.as_string() {
            self.string(string)?;
            return Ok(true);
        }
        match slot.type_code() {
            ffi::IS_LONG => self.space.packer.int(slot.payload().cast_signed()),
            code @ ffi::IS_NULL..=ffi::IS_TRUE => self.space.packer.token(kind::SIMPLE, code.into()),
            ffi::IS_DOUBLE => self.space.packer.float(f64::from_bits(slot.payload())),
            _ => return Ok(false),
        }
        Ok(true)
    }

    #[inline(never)]
    fn string(&mut self, string: &Str) -> Result<(), Unstorable> {
        self.spend(string.bytes().len())?;
        self.space.packer.text(text_of(string));
        Ok(())
    }

    #[inline(always)]
    fn composite(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        match slot.as_array() {
            Some(array) if slot.reference_count() == Some(1) || array.len() == 0 => self.held_array(slot, depth + 1),
            Some(array) => match self.last_shared {
                Some((address, walked)) if address == array.raw().addr() => self.repeat(walked, depth),
                _ => self.shared_array(slot, depth),
            },
            None if slot.as_object().is_some() && matches!(self.purpose, Purpose::Any(_)) => {
                self.object(slot, depth + 1)
            }
            None => self.unusual(slot, depth),
        }
    }

    #[cold]
    fn unusual(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        match slot.view() {
            View::Object(_) => self.refuse_unless_vetting(Unstorable::Object),
            View::Reference => self.reference(slot, depth),
            // Some built-in hooks give the object's own table of properties.
            _ if slot.type_code() == ffi::IS_INDIRECT => Err(Stop::Serializer),
            View::Null => self.value(&Zval::NULL, depth),
            _ if self.purpose == Purpose::Any(Fidelity::AsPhp) && depth > 0 => self.value(&Zval::from(0_i64), depth),
            _ => Err(Unstorable::Resource.into()),
        }
    }

    fn refuse_unless_vetting(&self, refusal: Unstorable) -> Result<(), Stop> {
        if self.purpose == Purpose::Vetting { Ok(()) } else { Err(refusal.into()) }
    }

    /// Written once but weighed each time, so that an array which doubles by sharing is refused at once.
    #[inline(never)]
    fn shared_array(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        let address = slot.payload() as usize;
        if let Some(&(walked, _)) = self.space.shared.get(&address) {
            return self.repeat(walked, depth);
        }
        let held = Held::new(slot);
        let weight_before = self.weight_left;
        let unshareable_before = self.unshareable;
        let deepest_before = std::mem::take(&mut self.deepest);
        self.space.packer.token(kind::KEEP, 0);
        self.array(held.as_array().expect("the value is an array"), depth + 1)?;
        let weight = weight_before - self.weight_left;
        let walked = Walked { number: self.kept_count, weight, height: self.deepest - depth };
        self.kept_count += 1;
        self.deepest = self.deepest.max(deepest_before);
        if self.unshareable == unshareable_before {
            self.space.shared.insert(address, (walked, held));
            self.last_shared = Some((address, walked));
        } else {
            // It is made anew each time that it comes, which can be without end.
            check_readable(self.space.packer.php_bytes())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn repeat(&mut self, walked: Walked, depth: u32) -> Result<(), Stop> {
        self.reach(depth + walked.height)?;
        self.spend(walked.weight)?;
        self.space.packer.token(kind::KEPT, walked.number);
        Ok(())
    }

    #[inline(always)]
    fn held_array(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        self.array(Held::new(slot).as_array().expect("the value is an array"), depth)
    }

    /// The caller holds the array, which is the `depth`th level.
    #[inline(never)]
    fn array(&mut self, array: &Array, depth: u32) -> Result<(), Stop> {
        self.reach(depth)?;
        if array.is_vector() {
            self.next_key(array, next_key_of_list(array.len()));
            self.space.packer.list(array.len());
        } else if let Some(shape) = self.recent_shape(array, depth) {
            self.next_key_of_map(array);
            self.space.packer.known_map(shape);
            self.spend(shape.key_bytes)?;
        } else {
            return self.other_map(array, depth);
        }
        self.values(array, depth)
    }

    /// Neighbours at one depth mostly have one shape.
    #[inline(always)]
    fn recent_shape(&self, map: &Array, depth: u32) -> Option<Shape> {
        self.space.packer.recent_shape(map.dense_keys()?.map(key_of), depth)
    }

    #[inline(never)]
    fn other_map(&mut self, array: &Array, depth: u32) -> Result<(), Stop> {
        if array
            .dense_keys()
            .map_or_else(|| array.slots().any(|(key, _)| is_digits(key)), |mut keys| keys.any(is_digits))
        {
            return self.array_with_digits(array, depth);
        }
        self.next_key_of_map(array);
        let shape = self.keys(array, depth);
        self.spend(shape.key_bytes)?;
        self.values(array, depth)
    }

    #[inline(always)]
    fn keys(&mut self, map: &Array, depth: u32) -> Shape {
        match map.dense_keys() {
            Some(keys) => self.space.packer.map_at(map.len(), keys.map(key_of), depth),
            None => self.space.packer.map_at(map.len(), map.slots().map(|(key, _)| key_of(key)), depth),
        }
    }

    /// Some functions leave a key such as `"5"` a string, which `unserialize()` makes an int.
    #[cold]
    fn array_with_digits(&mut self, array: &Array, depth: u32) -> Result<(), Stop> {
        let mended = guarded(|| {
            let mut mended = OwnedArray::with_capacity(array.len());
            for (key, value) in OwnedArray::copy_of(array).slots() {
                mended.set(key.name(), value.clone());
            }
            mended
        })?;
        // Where `"5"` and `5` are both there, `unserialize()` still makes the value that loses, and runs its hooks.
        if mended.len() != array.len() && matches!(self.purpose, Purpose::Any(_)) {
            return Err(Stop::Serializer);
        }
        self.array(&mended, depth)
    }

    #[inline(always)]
    fn next_key_of_map(&mut self, map: &Array) {
        if map.next_key() != NO_NEXT_KEY {
            self.next_key(map, next_key_after(map));
        }
    }

    /// APCu works the next key out again from those that are there, and so does a graph.
    #[inline(always)]
    fn next_key(&mut self, array: &Array, expected: i64) {
        if array.next_key() != expected && self.purpose != Purpose::Any(Fidelity::AsPhp) && !self.has_objects {
            self.space.packer.put(Token::of_next_key(array.next_key()));
        }
    }

    #[inline(always)]
    fn values(&mut self, array: &Array, depth: u32) -> Result<(), Stop> {
        self.spend(array.len())?;
        let outline = array.outline();
        for slot in array.places() {
            if !self.simple(slot)? && slot.type_code() != ffi::IS_UNDEF {
                self.composite(slot, depth)?;
                if array.outline() != outline {
                    return Err(Stop::Serializer);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn spend(&mut self, weight: usize) -> Result<(), Unstorable> {
        self.weight_left = self.weight_left.checked_sub(weight).ok_or(Unstorable::TooHeavy)?;
        Ok(())
    }

    #[inline(always)]
    fn reach(&mut self, depth: u32) -> Result<(), Unstorable> {
        if depth > self.deepest {
            if depth > self.max_depth {
                return Err(Unstorable::TooDeep);
            }
            self.deepest = depth;
        }
        Ok(())
    }
}

/// A read can take more memory than the value that was written, whose parts may be shared.
pub fn check_readable(bytes: usize) -> Result<(), Unstorable> {
    // PHP rounds its blocks up, has tables of its own while it reads, and starts with one chunk.
    let is_too_heavy =
        runtime::memory_limit().is_some_and(|limit| bytes + bytes / 4 > limit.saturating_sub(2 << 20).max(limit / 2));
    if is_too_heavy { Err(Unstorable::TooHeavyToRead) } else { Ok(()) }
}

#[inline(always)]
fn key_of(key: ArrayKey<'_>) -> Key<'_> {
    match key {
        ArrayKey::Int(int) => Key::Int(int),
        ArrayKey::String(string) => Key::String { text: text_of(string), is_lasting: string.is_lasting() },
    }
}

#[inline(always)]
fn text_of(string: &Str) -> Text<'_> {
    Text::starting_with(string.first_word(), string.bytes())
}

#[inline(always)]
fn is_digits(key: ArrayKey) -> bool {
    matches!(key, ArrayKey::String(string) if ArrayKey::int_of(string.bytes()).is_some())
}

/// What `$array[] =` would use in a map that `unserialize()` has made.
#[inline(never)]
fn next_key_after(array: &Array) -> i64 {
    let ints = array.slots().filter_map(|(key, _)| if let ArrayKey::Int(key) = key { Some(key) } else { None });
    next_key_of_map(ints)
}
