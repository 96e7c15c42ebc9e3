//! `APCUIterator`: a cursor into the table, and the rows of the chunk that it read last.

use zm_store::Listed;

use crate::apcu::entries::Entries;
use crate::apcu::search::{self, Search};
use crate::apcu::stamps::Stamps;
use crate::zend::{
    Call, Class, ClassBuilder, ClassCell, Object, OwnedArray, PhpResult, Property, Zval, method, runtime, throw,
};

const LIST_ACTIVE: i64 = 1;
const LIST_DELETED: i64 = 2;
const TYPE: i64 = 1;
const KEY: i64 = 2;
const VALUE: i64 = 4;
const NUM_HITS: i64 = 8;
const MTIME: i64 = 16;
const CTIME: i64 = 32;
const DTIME: i64 = 64;
const ATIME: i64 = 128;
const REFCOUNT: i64 = 256;
const MEM_SIZE: i64 = 512;
const TTL: i64 = 1024;
const ALL: i64 = 0xffff_ffff;

pub const CONSTANTS: &[(&str, i64)] = &[
    ("APC_LIST_ACTIVE", LIST_ACTIVE),
    ("APC_LIST_DELETED", LIST_DELETED),
    ("APC_ITER_TYPE", TYPE),
    ("APC_ITER_KEY", KEY),
    ("APC_ITER_VALUE", VALUE),
    ("APC_ITER_NUM_HITS", NUM_HITS),
    ("APC_ITER_MTIME", MTIME),
    ("APC_ITER_CTIME", CTIME),
    ("APC_ITER_DTIME", DTIME),
    ("APC_ITER_ATIME", ATIME),
    ("APC_ITER_REFCOUNT", REFCOUNT),
    ("APC_ITER_MEM_SIZE", MEM_SIZE),
    ("APC_ITER_TTL", TTL),
    ("APC_ITER_NONE", 0),
    ("APC_ITER_ALL", ALL),
];

const DEFAULT_CHUNK_SIZE: i64 = 100;

const SEARCH: Property = Property::new(0, "search");
/// Null until the constructor has run.
const FORMAT: Property = Property::new(1, "format");
const CHUNK_SIZE: Property = Property::new(2, "chunkSize");
/// Where the next chunk starts. Null after the last.
const CURSOR: Property = Property::new(3, "cursor");
/// The chunk: each key, followed by its row.
const ROWS: Property = Property::new(4, "rows");
/// The present key's index in the chunk.
const POSITION: Property = Property::new(5, "position");
/// The count and the size, from the first call that wanted either.
const TOTALS: Property = Property::new(6, "totals");

/// Offsets in `ROWS`, from `POSITION`.
const KEY_AT: i64 = 0;
const ROW_AT: i64 = 1;
const NEXT_KEY_AT: i64 = 2;
/// Offsets in `TOTALS`.
const COUNT_AT: i64 = 0;
const SIZE_AT: i64 = 1;

static CLASS: ClassCell = ClassCell::new();

/// An object whose constructor has run.
struct Constructed<'a> {
    object: &'a Object,
    entries: Entries,
    format: i64,
}

pub fn register() {
    let methods = [
        method!(
            "__construct($search = null, int $format = APC_ITER_ALL, int $chunk_size = 0, int $list = APC_LIST_ACTIVE)",
            construct
        ),
        method!("rewind(): void", |call: &Call| this(call)?.rewind()),
        method!("next(): void", |call: &Call| this(call)?.advance()),
        method!("valid(): bool", |call: &Call| Ok(this(call)?.position()?.is_some())),
        method!("key(): string|int", |call: &Call| this(call)?.present("key", KEY_AT)),
        method!("current(): mixed", |call: &Call| this(call)?.present("current", ROW_AT)),
        // No entry counts its hits.
        method!("getTotalHits(): int", |call: &Call| this(call)?.total(COUNT_AT).map(|_| 0_i64)),
        method!("getTotalSize(): int", |call: &Call| this(call)?.total(SIZE_AT)),
        method!("getTotalCount(): int", |call: &Call| this(call)?.total(COUNT_AT)),
    ];
    let iterator = Class::declared("Iterator").expect("the engine declares it");
    let class = ClassBuilder::class("APCUIterator", None, &methods).implements(iterator).not_cloneable();
    let properties = [SEARCH, FORMAT, CHUNK_SIZE, CURSOR, ROWS, POSITION, TOTALS];
    CLASS.set(properties.into_iter().fold(class, |class, property| class.private(property, ())).finish());
}

/// `apcu_delete($object)`. Each removal takes its own lock, so other writers never wait for more than one.
pub fn delete_matches(object: &Object) -> PhpResult<bool> {
    if !object.is_a(CLASS.get()) {
        runtime::fail_as_function("apc_delete object argument must be instance of APCUIterator.")?;
    }
    let entries = Constructed::of(object)?.entries;
    Search::of(&object.get(SEARCH)).for_each(entries, |entry| {
        entries.delete(entry.name);
    })?;
    Ok(true)
}

fn construct(call: &Call) -> PhpResult<()> {
    let format = call.optional(1, Call::int)?.unwrap_or(ALL);
    let chunk_size = call.optional(2, Call::int)?.unwrap_or(0);
    let list = call.optional(3, Call::int)?.unwrap_or(LIST_ACTIVE);
    if chunk_size < 0 {
        return runtime::fail_as_function("APCUIterator chunk size must be 0 or greater");
    }
    if Entries::open().is_none() {
        return Err(throw(Class::error(), "APC must be enabled to use APCUIterator"));
    }
    if format > ALL {
        return runtime::fail_as_function("APCUIterator format is invalid");
    }
    let search = match list {
        LIST_ACTIVE => call.given(0).map_or(Ok(Zval::NULL), search::checked)?,
        LIST_DELETED => Zval::empty_array(),
        _ => return runtime::warn_as_function("APCUIterator invalid list type"),
    };
    let object = call.this();
    object.set(SEARCH, search);
    object.set(FORMAT, format);
    object.set(CHUNK_SIZE, if chunk_size == 0 { DEFAULT_CHUNK_SIZE } else { chunk_size });
    object.set(TOTALS, ());
    start_afresh(object);
    Ok(())
}

fn start_afresh(object: &Object) {
    object.set(CURSOR, 0_i64);
    object.set(ROWS, ());
}

fn this(call: &Call) -> PhpResult<Constructed<'_>> {
    Constructed::of(call.this())
}

impl<'a> Constructed<'a> {
    fn of(object: &'a Object) -> PhpResult<Self> {
        let uninitialized = || throw(Class::error(), "Trying to use uninitialized APCUIterator");
        let entries = Entries::open().ok_or_else(uninitialized)?;
        let format = object.get(FORMAT).as_int().ok_or_else(uninitialized)?;
        Ok(Self { object, entries, format })
    }

    fn rewind(&self) -> PhpResult<()> {
        start_afresh(self.object);
        self.position().map(drop)
    }

    /// As in APCu, an iterator that has read nothing yet stays at its start.
    fn advance(&self) -> PhpResult<()> {
        if self.object.get(ROWS).is_null() {
            return Ok(());
        }
        if let Some(index) = self.position()? {
            self.object.set(POSITION, index + NEXT_KEY_AT);
        }
        Ok(())
    }

    fn present(&self, method: &str, offset: i64) -> PhpResult {
        let found = self.position()?.and_then(|position| self.in_chunk(position + offset));
        found.ok_or_else(|| throw(Class::error(), format!("Cannot call {method}() on invalid iterator")))
    }

    fn in_chunk(&self, index: i64) -> Option<Zval> {
        let rows = self.object.get(ROWS);
        Some(rows.as_array()?.as_list()?.get(usize::try_from(index).ok()?)?.dereferenced())
    }

    /// Reads the next chunk if this one is used up. None past the end.
    fn position(&self) -> PhpResult<Option<i64>> {
        let within_chunk = || self.object.get(POSITION).as_int().filter(|&index| self.in_chunk(index).is_some());
        if within_chunk().is_none()
            && let Some(cursor) = self.object.get(CURSOR).as_int().and_then(|cursor| u32::try_from(cursor).ok())
        {
            self.read_chunk(cursor as usize)?;
        }
        Ok(within_chunk())
    }

    fn read_chunk(&self, cursor: usize) -> PhpResult<()> {
        let mut rows = OwnedArray::new();
        let mut left = self.object.get(CHUNK_SIZE).as_int().unwrap_or(0).max(1);
        let next = Search::of(&self.object.get(SEARCH)).scan(self.entries, cursor, |entry| {
            let name = Zval::from(entry.name);
            if let Some(row) = self.row(&name, entry)? {
                rows.push(name);
                rows.push(row);
                left -= 1;
            }
            Ok(left > 0)
        })?;
        self.object.set(CURSOR, next.map(|next| next as u64));
        self.object.set(POSITION, 0_i64);
        self.object.set(ROWS, rows);
        Ok(())
    }

    /// None if the value is wanted, and has gone.
    fn row(&self, name: &Zval, entry: Listed) -> PhpResult<Option<OwnedArray>> {
        let stamps = Stamps::from(entry.note);
        let mut row = OwnedArray::new();
        let wants = |field: i64| self.format & field != 0;
        if wants(TYPE) {
            row.set("type", "user");
        }
        if wants(KEY) {
            row.set("key", name.clone());
        }
        if wants(VALUE) {
            let Some(value) = self.entries.peek(entry.name)? else { return Ok(None) };
            row.set("value", value);
        }
        let figures = [
            (NUM_HITS, "num_hits", 0),
            (MTIME, "mtime", stamps.modified),
            (CTIME, "creation_time", stamps.created),
            (DTIME, "deletion_time", 0),
            (ATIME, "access_time", stamps.created),
            (REFCOUNT, "ref_count", 0),
            (MEM_SIZE, "mem_size", entry.bytes.cast_signed() as i64),
            (TTL, "ttl", stamps.ttl),
        ];
        for (field, label, figure) in figures {
            if wants(field) {
                row.set(label, figure);
            }
        }
        Ok(Some(row))
    }

    fn total(&self, index: i64) -> PhpResult<i64> {
        if self.object.get(TOTALS).is_null() {
            let mut count = 0;
            let mut bytes = 0;
            Search::of(&self.object.get(SEARCH)).for_each(self.entries, |entry| {
                count += 1;
                bytes += entry.bytes as u64;
            })?;
            self.object.set(TOTALS, [count, bytes].into_iter().collect::<OwnedArray>());
        }
        Ok(self.object.get(TOTALS).as_array().and_then(|totals| totals.at(index)?.as_int()).unwrap_or(0))
    }
}
