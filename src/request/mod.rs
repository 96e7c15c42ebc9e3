//! All that a PHP request owns, and when it lets go of it.
//!
//! | Hook | PHP | Released |
//! |---|---|---|
//! | `finish` | Can still free values, and may yet run code | The values that reads have remembered |
//! | `end` | Has shut its executor down | Locks, pins, written pages, and what is known of classes |
//!
//! The slot in the table and the buffers stay for the thread's next request. The process's state is in `table`.

mod apcu;
mod locks;
pub mod offload;
pub mod redis;
#[cfg(php_zts)]
mod threads;

use std::cell::Cell;

use apcu::ApcuState;
use locks::Locks;
use offload::OffloadState;
use redis::RedisState;
use zm_store::{LockOwner, Member};

use crate::read::Reader;
use crate::space;
use crate::table::{self, refusals};
use crate::value::stored::tag;
use crate::value::{self, Encoded, Encoder, Fidelity, Unstorable};
use crate::zend::{PhpResult, Scoped, Zval, runtime, serializer};

/// Redis's limit for a string.
pub const MAX_SERIALIZED_BYTES: usize = 512 << 20;

#[cfg(not(php_zts))]
crate::zend::per_thread!(static REQUEST: Request = Request::new());

pub struct Request {
    pub reader: Reader,
    pub encoder: Encoder,
    pub locks: Locks,
    pub apcu: ApcuState,
    pub offload: Scoped<OffloadState>,
    pub redis: RedisState,
    /// The coroutines that are inside the zhamao framework's `@OnSave` handlers, one of which may save in turn.
    pub saving_coroutines: Scoped<Vec<Option<i64>>>,
    is_running: Cell<bool>,
}

#[inline(always)]
pub fn current() -> &'static Request {
    #[cfg(not(php_zts))]
    return REQUEST.get();
    #[cfg(php_zts)]
    threads::current()
}

#[inline(always)]
pub fn reader() -> &'static Reader {
    &current().reader
}

#[inline(always)]
pub fn encoder() -> &'static Encoder {
    &current().encoder
}

/// None if the value cannot be stored, whatever its own methods throw.
#[inline(always)]
pub fn encode_for_pool<'a>(namespace: &[u8], value: &'a Zval) -> PhpResult<Option<Encoded<'a>>> {
    let Some(store) = table::store() else { return Ok(None) };
    match encoder().any(value, store.size(), Fidelity::ExactOrMiss) {
        Ok(Ok(encoded)) => Ok(Some(encoded)),
        refused => explained(refused, &refusals::writer_of(space::POOL, namespace)),
    }
}

/// None for a value that was refused or has thrown, once the log has the cause.
pub fn explained<T>(outcome: PhpResult<Result<T, Unstorable>>, writer: &str) -> PhpResult<Option<T>> {
    match outcome {
        Ok(Ok(encoded)) => return Ok(Some(encoded)),
        Ok(Err(unstorable)) => refusals::note_unstorable(writer, unstorable),
        Err(thrown) => refusals::note_exception(writer, &thrown.catch()?)?,
    }
    Ok(None)
}

/// What `serialize()` gives, unless that would not come back as the value. Its methods run once, and may throw.
pub fn serialize_exactly(value: &Zval) -> PhpResult<Result<Zval, Unstorable>> {
    match encoder().any(value, MAX_SERIALIZED_BYTES, Fidelity::ExactOrMiss)? {
        Ok(encoded) if tag::has_objects(encoded.value().tag) => {
            Ok(value::serialized(encoded.value())?.ok_or(Unstorable::TooHeavy))
        }
        Ok(_) => serializer::serialize(value).map(Ok),
        Err(unstorable) => Ok(Err(unstorable)),
    }
}

/// For the end of the module. Gives up the calling thread's slot, and tells whether the table is then free to be closed.
pub fn leave_table() -> bool {
    let has_left = current().leave_table();
    #[cfg(php_zts)]
    let has_left = has_left && threads::is_only_one();
    has_left
}

/// Names this request as the owner of a lock. None if there is no table, or no slot in it.
pub fn lock_owner() -> Option<LockOwner> {
    reader().membership.with(Member::lock_owner)?
}

impl Request {
    const fn new() -> Self {
        Self {
            reader: Reader::new(),
            encoder: Encoder::new(),
            locks: Locks::new(),
            apcu: ApcuState::new(),
            offload: Scoped::new(OffloadState::new()),
            redis: RedisState::new(),
            saving_coroutines: Scoped::new(Vec::new()),
            is_running: Cell::new(false),
        }
    }

    pub fn begin(&self) {
        self.is_running.set(true);
        self.reader.begin_request();
    }

    pub fn is_running(&self) -> bool {
        self.is_running.get()
    }

    pub fn finish(&self) {
        self.redis.finish_request();
        self.reader.finish_request();
    }

    /// # Safety
    /// No value of the request is used again.
    pub unsafe fn end(&self) {
        self.locks.release_all(lock_owner);
        self.offload.set(OffloadState::new());
        self.redis.end_request();
        self.saving_coroutines.take();
        self.apcu.computing.take();
        self.encoder.end_request();
        runtime::forget_stream_names();
        // SAFETY: the caller's promise.
        unsafe { self.reader.after_request() };
        self.is_running.set(false);
    }

    /// Gives up the thread's slot: the kernel must not be left with a mutex that is no longer mapped.
    /// False if the table is still in use, as when Apache shuts PHP down from a signal handler in the middle of a write.
    fn leave_table(&self) -> bool {
        !self.is_running.get() && self.reader.membership.leave()
    }
}
