//! Writing tokens. Equal strings, and equal lists of keys, are written once.

use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::input::Token;
use super::{MEMORY_UNIT, SMALL, TOKEN_BYTES, checksum, code, kind, table_size};

/// A map with more keys is a dictionary, which is unlikely to have a twin.
const MAX_SHARED_KEYS: usize = 256;
/// Neighbours at one depth mostly have one shape, so that of the last map at each of so many depths is tried first.
const RECENT_SHAPES: usize = 8;
/// A table with more places is slower to clear than to make again.
const KEPT_PLACES: usize = 4096;

/// What PHP takes for each part of a value, in bytes.
const STRING_HEAD: usize = 32;
const ARRAY_HEAD: usize = 64;
const LIST_ELEMENT: usize = 16;
const MAP_ELEMENT: usize = 40;

#[derive(Clone, Copy)]
pub enum Key<'a> {
    Int(i64),
    String {
        bytes: &'a [u8],
        /// Any hash, if equal keys of one value have the same.
        hash: u64,
        /// Whether no other string will lie at this address while the value is written.
        is_lasting: bool,
    },
}

#[derive(Default)]
pub struct Packer {
    bytes: Vec<u8>,
    hasher: DefaultHashBuilder,
    strings: HashTable<WrittenString>,
    shapes: Vec<Shape>,
    /// The keys of all shapes, one after another.
    keys: Vec<WrittenKey>,
    /// Positions in `shapes`.
    shapes_by_hash: HashTable<usize>,
    recent_shapes: [usize; RECENT_SHAPES],
    map_count: u64,
    php_bytes: usize,
}

#[derive(Clone, Copy)]
struct WrittenString {
    start: usize,
    len: usize,
    number: u64,
    hash: u64,
}

#[derive(Clone, Copy)]
pub struct Shape {
    number: u64,
    first_key: usize,
    len: usize,
    hash: u64,
    /// The lengths of its string keys, added up.
    pub key_bytes: usize,
}

#[derive(Clone, Copy)]
enum WrittenKey {
    Int(i64),
    String { start: usize, len: usize, lasting_address: usize },
}

impl<'a> Key<'a> {
    pub fn of_bytes(bytes: &'a [u8]) -> Self {
        Self::String { bytes, hash: xxhash_rust::xxh3::xxh3_64(bytes), is_lasting: false }
    }
}

impl Packer {
    #[inline]
    pub fn start(&mut self) {
        self.bytes.clear();
        if self.strings.capacity() > KEPT_PLACES {
            self.strings = HashTable::new();
        }
        self.strings.clear();
        self.shapes.clear();
        self.keys.clear();
        self.shapes_by_hash.clear();
        self.map_count = 0;
        self.php_bytes = 0;
    }

    /// Whole only after `finish`.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// About what it keeps for the next value.
    pub fn capacity_bytes(&self) -> usize {
        self.bytes.capacity()
            + self.strings.allocation_size()
            + self.shapes.capacity() * size_of::<Shape>()
            + self.keys.capacity() * size_of::<WrittenKey>()
    }

    #[inline(always)]
    pub fn token(&mut self, kind: u8, number: u64) {
        put_token(&mut self.bytes, kind, number);
    }

    #[inline(always)]
    pub fn put(&mut self, token: Token) {
        self.token(token.kind, token.number);
    }

    #[inline(always)]
    pub fn int(&mut self, int: i64) {
        self.put(Token::of_int(int));
    }

    #[inline(always)]
    pub fn float(&mut self, float: f64) {
        self.put(Token::of_float(float));
    }

    /// Null, or a bool.
    #[inline(always)]
    pub fn simple(&mut self, flag: Option<bool>) {
        self.token(kind::SIMPLE, flag.map_or(code::NULL, |flag| code::FALSE + u8::from(flag)).into());
    }

    #[inline(never)]
    pub fn string(&mut self, bytes: &[u8]) {
        self.write_string(bytes);
    }

    #[inline(always)]
    fn write_string(&mut self, bytes: &[u8]) -> WrittenString {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(bytes);
        let hash = hasher.finish();
        let is_equal = |old: &WrittenString| old.hash == hash && self.bytes[old.start..][..old.len] == *bytes;
        if let Some(&old) = self.strings.find(hash, is_equal) {
            put_token(&mut self.bytes, kind::KNOWN_STRING, old.number);
            return old;
        }
        put_token(&mut self.bytes, kind::STRING, bytes.len() as u64);
        let new = WrittenString { start: self.bytes.len(), len: bytes.len(), number: self.strings.len() as u64, hash };
        self.strings.insert_unique(hash, new, |old| old.hash);
        self.bytes.extend_from_slice(bytes);
        self.php_bytes += STRING_HEAD + bytes.len();
        new
    }

    /// Its values follow.
    #[inline(always)]
    pub fn list(&mut self, len: usize) {
        self.token(kind::LIST, len as u64);
        if len != 0 {
            self.php_bytes += ARRAY_HEAD + table_size(len) * LIST_ELEMENT;
        }
    }

    /// The shape that was last found or made at this depth, if it has these keys.
    #[inline(always)]
    pub fn recent_shape<'k>(&self, keys: impl ExactSizeIterator<Item = Key<'k>>, depth: u32) -> Option<Shape> {
        let shape = self.shapes.get(self.recent_shapes[depth as usize % RECENT_SHAPES])?;
        self.has_keys(shape, keys.len(), keys).then_some(*shape)
    }

    /// The shape of any earlier map with these `len` keys.
    #[inline(never)]
    pub fn find_shape<'k>(
        &mut self,
        len: usize,
        keys: &(impl Iterator<Item = Key<'k>> + Clone),
        depth: u32,
    ) -> Option<Shape> {
        let recent = depth as usize % RECENT_SHAPES;
        // Where the map will be if it is new.
        self.recent_shapes[recent] = self.shapes.len();
        if len > MAX_SHARED_KEYS || self.shapes.is_empty() {
            return None;
        }
        let hash = self.hash_of(keys.clone());
        let &found = self.shapes_by_hash.find(hash, |&shape| self.has_keys(&self.shapes[shape], len, keys.clone()))?;
        self.recent_shapes[recent] = found;
        Some(self.shapes[found])
    }

    #[inline(always)]
    fn has_keys<'k>(&self, shape: &Shape, len: usize, keys: impl Iterator<Item = Key<'k>>) -> bool {
        if shape.len != len {
            return false;
        }
        for (written, key) in self.keys[shape.first_key..][..len].iter().zip(keys) {
            let is_same = match (written, key) {
                (&WrittenKey::Int(written), Key::Int(int)) => written == int,
                (&WrittenKey::String { start, len, lasting_address }, Key::String { bytes, .. }) => {
                    lasting_address == bytes.as_ptr().addr() || self.bytes[start..][..len] == *bytes
                }
                _ => false,
            };
            if !is_same {
                return false;
            }
        }
        true
    }

    #[inline]
    fn hash_of<'k>(&self, keys: impl Iterator<Item = Key<'k>>) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        for key in keys {
            hasher.write_u64(match key {
                Key::Int(int) => int.cast_unsigned(),
                Key::String { hash, .. } => hash,
            });
        }
        hasher.finish()
    }

    /// Its values follow.
    #[inline(always)]
    pub fn known_map(&mut self, shape: Shape) -> Shape {
        self.token(kind::MAP, shape.number);
        self.php_bytes += ARRAY_HEAD + table_size(shape.len) * MAP_ELEMENT;
        shape
    }

    /// A map with `len` distinct keys, one at least. Its values follow.
    #[inline(never)]
    pub fn new_map<'k>(&mut self, len: usize, keys: impl Iterator<Item = Key<'k>> + Clone) -> Shape {
        let may_recur = len <= MAX_SHARED_KEYS;
        let hash = if may_recur { self.hash_of(keys.clone()) } else { 0 };
        let mut shape = Shape { number: self.map_count, first_key: self.keys.len(), len, hash, key_bytes: 0 };
        self.map_count += 1;
        self.token(kind::NEW_MAP, len as u64);
        self.php_bytes += ARRAY_HEAD + table_size(len) * MAP_ELEMENT;
        for key in keys {
            let written = match key {
                Key::Int(int) => {
                    self.int(int);
                    WrittenKey::Int(int)
                }
                Key::String { bytes, is_lasting, .. } => {
                    let lasting_address = if is_lasting { bytes.as_ptr().addr() } else { 0 };
                    shape.key_bytes += bytes.len();
                    WrittenKey::String { start: self.write_string(bytes).start, len: bytes.len(), lasting_address }
                }
            };
            if may_recur {
                self.keys.push(written);
            }
        }
        if may_recur {
            self.shapes_by_hash.insert_unique(hash, self.shapes.len(), |&other| self.shapes[other].hash);
            self.shapes.push(shape);
        }
        shape
    }

    /// `known_map` or `new_map`, as the case may be.
    pub fn map<'k>(&mut self, keys: impl ExactSizeIterator<Item = Key<'k>> + Clone) {
        match self.find_shape(keys.len(), &keys, 0) {
            Some(shape) => self.known_map(shape),
            None => self.new_map(keys.len(), keys),
        };
    }

    /// What follows is `properties` values.
    #[inline(always)]
    pub fn object(&mut self, form: u64, properties: usize) {
        self.token(kind::OBJECT, form);
        self.php_bytes += ARRAY_HEAD + properties * LIST_ELEMENT;
    }

    #[inline]
    pub fn finish(&mut self) {
        let units = u32::try_from(self.php_bytes.div_ceil(MEMORY_UNIT)).unwrap_or(u32::MAX);
        self.bytes.extend(units.to_le_bytes());
        self.bytes.extend(checksum(&self.bytes));
    }

    /// As `finish`, for a value with objects.
    pub fn finish_graph(&mut self, forms: &[u8], depth: u32) {
        let forms_start = self.bytes.len() as u64;
        self.bytes.extend_from_slice(forms);
        self.bytes.extend(forms_start.to_le_bytes());
        self.bytes.extend(depth.to_le_bytes());
        self.finish();
    }
}

#[inline(always)]
pub(super) fn put_token(bytes: &mut Vec<u8>, kind: u8, number: u64) {
    if number < SMALL.into() {
        return bytes.push(kind << 4 | number as u8);
    }
    if let Ok(byte) = u8::try_from(number) {
        return bytes.extend_from_slice(&[kind << 4 | SMALL, byte]);
    }
    let width_log = 1 + u8::from(number > 0xffff) + u8::from(number > 0xffff_ffff);
    let mut token = [kind << 4 | SMALL | width_log; TOKEN_BYTES];
    token[1..].copy_from_slice(&number.to_le_bytes());
    // Writing all of it and taking some back is quicker than a copy whose length varies.
    let end = bytes.len() + 1 + (1 << width_log);
    bytes.extend_from_slice(&token);
    bytes.truncate(end);
}
