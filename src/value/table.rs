//! This process's hold on the shared table, from start-up through requests and forks to shutdown.

use std::io::{PipeReader, PipeWriter, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

use parking_lot::Mutex;
use zm_store::{Found, Holder, Key, Legacy, Member, Space, Store};

use super::{lookup, memo, shortcuts};
use crate::zend::{Local, runtime};

/// Where every request ends, so that a pin is always released.
const LENDING_SAPIS: [&[u8]; 4] = [b"fpm-fcgi", b"cgi-fcgi", b"apache2handler", b"cli-server"];

/// The table, or why there is none.
static OWNER: Mutex<Result<Arc<Store>, String>> = Mutex::new(Err(String::new()));
static STORE: AtomicPtr<Store> = AtomicPtr::new(std::ptr::null_mut());
static LENDS: AtomicBool = AtomicBool::new(false);
static IS_IN_REQUEST: AtomicBool = AtomicBool::new(false);
/// Made at first use, so that a process which never uses the table takes no seat.
static MEMBER: Local<Option<Member<'static>>> = Local::new(None);
static HANDOVER: Local<Option<Handover>> = Local::new(None);

/// The pins that a child is about to inherit. The child closes the pipe once it holds them itself.
struct Handover {
    legacy: Legacy,
    pipe: Option<(PipeReader, PipeWriter)>,
}

pub fn open(store: Result<Store, String>) {
    let store = store.map(Arc::new);
    STORE.store(store.as_ref().map_or(std::ptr::null_mut(), |store| Arc::as_ptr(store).cast_mut()), Relaxed);
    *OWNER.lock() = store;
    LENDS.store(LENDING_SAPIS.contains(&runtime::sapi_name()), Relaxed);
}

/// Gives up the seat before unmapping: the kernel must not be left with a mutex that is no longer there.
/// Apache shuts PHP down from a signal handler, perhaps in the middle of a write. Then the table stays mapped.
pub fn close() {
    if !IS_IN_REQUEST.load(Relaxed) && MEMBER.try_with(|member| *member = None).is_some() {
        STORE.store(std::ptr::null_mut(), Relaxed);
        *OWNER.lock() = Err("PHP is shutting down".into());
    }
}

/// For PHP's thread, during a request.
#[inline(always)]
pub fn store() -> Option<&'static Store> {
    // SAFETY: `OWNER` keeps the store alive until `close`, after the last request.
    unsafe { STORE.load(Relaxed).as_ref() }
}

/// The table for use on any thread, or why there is none.
pub fn shared() -> Result<Arc<Store>, String> {
    OWNER.lock().clone()
}

pub fn lends() -> bool {
    LENDS.load(Relaxed)
}

#[inline(always)]
fn with_member<R>(work: impl FnOnce(&mut Member<'static>) -> R) -> Option<R> {
    MEMBER.with(|member| {
        if member.is_none() {
            join(member);
        }
        member.as_mut().map(work)
    })
}

#[cold]
fn join(member: &mut Option<Member<'static>>) {
    *member = store().map(Member::join);
}

#[inline(always)]
pub(super) fn note_read(space: Space, hash: u32, is_hit: bool) {
    with_member(|member| member.note_read(space, hash, is_hit));
}

pub(super) fn pin(key: &Key, found: &Found) -> Option<*const [u8]> {
    if lends() { with_member(|member| member.pin(key, found))? } else { None }
}

/// Names this request as the holder of a lock. None if there is no table, or no seat in it.
pub fn holder() -> Option<Holder> {
    with_member(Member::holder)?
}

pub fn begin_request() {
    IS_IN_REQUEST.store(true, Relaxed);
    memo::open();
    shortcuts::open();
}

pub fn finish_request() {
    memo::close();
    shortcuts::close();
}

pub fn after_request() {
    memo::abandon();
    shortcuts::abandon();
    lookup::reset();
    runtime::forget_stream_names();
    MEMBER.with(|member| member.as_mut().map(Member::end_request));
    IS_IN_REQUEST.store(false, Relaxed);
}

pub fn before_fork() {
    let legacy = MEMBER.try_with(|member| member.as_ref()?.legacy()).flatten();
    HANDOVER.set(legacy.map(|legacy| Handover { legacy, pipe: std::io::pipe().ok() }));
}

pub fn in_parent() {
    if let Some(Handover { pipe: Some((mut reader, writer)), .. }) = HANDOVER.take() {
        drop(writer);
        // Ends when the child has pinned, has died, or was never born.
        let _ = reader.read_to_end(&mut Vec::new());
    }
}

pub fn in_child() {
    // The seat is the parent's to give up.
    MEMBER.try_with(|member| std::mem::forget(member.take()));
    if let (Some(handover), Some(store)) = (HANDOVER.take(), store()) {
        let Some(heir) = Member::inherit(store, &handover.legacy) else {
            runtime::log("a process ended while it forked, and its child cannot trust the values that it had read");
            std::process::abort();
        };
        MEMBER.set(Some(heir));
    }
}
