//! Writing tokens. Equal strings, and equal lists of keys, are written once.

use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::ends::Text;
use super::input::Token;
use super::written::{WrittenString, WrittenStrings};
use super::{MEMORY_UNIT, SMALL, TOKEN_BYTES, checksum, code, kind, table_size};

/// A map with more keys is a dictionary, which is unlikely to have a twin.
const MAX_SHARED_KEYS: usize = 256;
/// Neighbours at one depth mostly have one shape, so that of the last map at each of so many depths is tried first.
const RECENT_SHAPES: usize = 8;

/// What PHP takes for each part of a value, in bytes.
const STRING_HEAD: usize = 32;
const ARRAY_HEAD: usize = 64;
const LIST_ELEMENT: usize = 16;
const MAP_ELEMENT: usize = 40;

#[derive(Clone, Copy)]
pub enum Key<'a> {
    Int(i64),
    String {
        text: Text<'a>,
        /// Whether no other string will lie at this address while the value is written.
        is_lasting: bool,
    },
}

#[derive(Default)]
pub struct Packer {
    bytes: Vec<u8>,
    strings: WrittenStrings,
    shapes: Vec<Shape>,
    /// The keys of all shapes, one after another.
    keys: Vec<WrittenKey>,
    /// The positions of the first so many `shapes`. Only a map without a new string can have a twin, so it fills this.
    shapes_by_keys: HashTable<usize>,
    hasher: DefaultHashBuilder,
    recent_shapes: [usize; RECENT_SHAPES],
    map_count: u64,
    php_bytes: usize,
}

#[derive(Clone, Copy)]
pub struct Shape {
    number: u64,
    first_key: usize,
    len: usize,
    /// The lengths of its string keys, added up.
    pub key_bytes: usize,
}

#[derive(Clone, Copy)]
enum WrittenKey {
    Int(i64),
    String { string: WrittenString, lasting_address: usize },
}

impl<'a> Key<'a> {
    pub fn of_bytes(bytes: &'a [u8]) -> Self {
        Self::String { text: Text::of(bytes), is_lasting: false }
    }
}

impl WrittenKey {
    /// The same for equal keys of one value.
    #[inline(always)]
    fn id(&self) -> (bool, u64) {
        match self {
            Self::Int(int) => (true, int.cast_unsigned()),
            Self::String { string, .. } => (false, string.id),
        }
    }
}

impl Packer {
    #[inline]
    pub fn start(&mut self) {
        self.bytes.clear();
        self.strings.clear();
        self.shapes.clear();
        self.keys.clear();
        self.shapes_by_keys.clear();
        self.map_count = 0;
        self.php_bytes = 0;
    }

    /// Whole only after `finish`.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// About what the value takes once it is read.
    pub fn php_bytes(&self) -> usize {
        self.php_bytes
    }

    /// About what it keeps for the next value.
    pub fn capacity_bytes(&self) -> usize {
        self.bytes.capacity()
            + self.strings.capacity_bytes()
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

    pub fn string(&mut self, bytes: &[u8]) {
        self.text(Text::of(bytes));
    }

    #[inline(always)]
    pub fn text(&mut self, text: Text) -> WrittenString {
        let bytes = text.bytes;
        let (string, is_new) = self.strings.find_or_write(text, &mut self.bytes, |target| {
            put_token(target, kind::STRING, bytes.len() as u64);
        });
        if is_new {
            self.php_bytes += STRING_HEAD + bytes.len();
        } else {
            self.token(kind::KNOWN_STRING, self.strings.number_of(&string));
        }
        string
    }

    /// Its values follow.
    #[inline(always)]
    pub fn list(&mut self, len: usize) {
        self.token(kind::LIST, len as u64);
        if len != 0 {
            self.php_bytes += ARRAY_HEAD + table_size(len) * LIST_ELEMENT;
        }
    }

    /// The shape of the last map at this depth, if that had these keys.
    #[inline(always)]
    pub fn recent_shape<'k>(&self, keys: impl ExactSizeIterator<Item = Key<'k>>, depth: u32) -> Option<Shape> {
        let shape = self.shapes.get(self.recent_shapes[depth as usize % RECENT_SHAPES])?;
        if shape.len != keys.len() {
            return None;
        }
        for (written, key) in self.keys[shape.first_key..][..shape.len].iter().zip(keys) {
            let is_same = match (written, key) {
                (&WrittenKey::Int(written), Key::Int(int)) => written == int,
                (WrittenKey::String { string, lasting_address }, Key::String { text, .. }) => {
                    *lasting_address == text.bytes.as_ptr().addr() || string.is(text, &self.bytes)
                }
                _ => false,
            };
            if !is_same {
                return None;
            }
        }
        Some(*shape)
    }

    /// Its values follow.
    #[inline(always)]
    pub fn known_map(&mut self, shape: Shape) -> Shape {
        self.token(kind::MAP, shape.number);
        self.php_bytes += ARRAY_HEAD + table_size(shape.len) * MAP_ELEMENT;
        shape
    }

    /// A map with `len` distinct keys, one at least. Its values follow.
    ///
    /// The keys are written at once, and taken back if an earlier map turns out to have the same.
    #[inline(never)]
    pub fn map_at<'k>(&mut self, len: usize, keys: impl Iterator<Item = Key<'k>>, depth: u32) -> Shape {
        let may_recur = len <= MAX_SHARED_KEYS;
        let (start, strings_before) = (self.bytes.len(), self.strings.len());
        let mut shape = Shape { number: self.map_count, first_key: self.keys.len(), len, key_bytes: 0 };
        self.token(kind::NEW_MAP, len as u64);
        for key in keys {
            let written = match key {
                Key::Int(int) => {
                    self.int(int);
                    WrittenKey::Int(int)
                }
                Key::String { text, is_lasting } => {
                    let lasting_address = if is_lasting { text.bytes.as_ptr().addr() } else { 0 };
                    shape.key_bytes += text.bytes.len();
                    WrittenKey::String { string: self.text(text), lasting_address }
                }
            };
            if may_recur {
                self.keys.push(written);
            }
        }
        if may_recur {
            let twin = if self.strings.len() == strings_before { self.twin_of(&shape) } else { None };
            self.recent_shapes[depth as usize % RECENT_SHAPES] = twin.unwrap_or(self.shapes.len());
            if let Some(twin) = twin {
                self.bytes.truncate(start);
                self.keys.truncate(shape.first_key);
                return self.known_map(self.shapes[twin]);
            }
            self.shapes.push(shape);
        }
        self.map_count += 1;
        self.php_bytes += ARRAY_HEAD + table_size(len) * MAP_ELEMENT;
        shape
    }

    pub fn map<'k>(&mut self, keys: impl ExactSizeIterator<Item = Key<'k>>) {
        self.map_at(keys.len(), keys, 0);
    }

    /// The position of an earlier shape with the same keys.
    #[inline(never)]
    fn twin_of(&mut self, shape: &Shape) -> Option<usize> {
        let Self { shapes, keys, shapes_by_keys, hasher, .. } = self;
        let ids = |shape: &Shape| keys[shape.first_key..][..shape.len].iter().map(WrittenKey::id);
        let hash = |shape: &Shape| {
            let mut hasher = hasher.build_hasher();
            ids(shape).for_each(|(is_int, id)| hasher.write_u128(u128::from(is_int) << 64 | u128::from(id)));
            hasher.finish()
        };
        for position in shapes_by_keys.len()..shapes.len() {
            shapes_by_keys.insert_unique(hash(&shapes[position]), position, |&other| hash(&shapes[other]));
        }
        shapes_by_keys.find(hash(shape), |&other| ids(&shapes[other]).eq(ids(shape))).copied()
    }

    /// What follows is `properties` values.
    #[inline(always)]
    pub fn object(&mut self, form: u64, properties: usize) {
        self.token(kind::OBJECT, form);
        self.php_bytes += ARRAY_HEAD + properties.max(2) * LIST_ELEMENT;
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
