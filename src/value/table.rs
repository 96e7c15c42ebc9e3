//! This process's hold on the shared table, from start-up through requests and forks to shutdown.

use std::io::{PipeReader, PipeWriter, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use zm_store::{Found, Holder, Key, Member, Store};

use super::{hot_strings, memo};
use crate::zend::{Local, runtime};

/// Where every request ends, so that a pin is always released.
const LENDING_SAPIS: [&[u8]; 4] = [b"fpm-fcgi", b"cgi-fcgi", b"apache2handler", b"cli-server"];

/// The table, or why there is none.
static OWNER: Mutex<Result<Arc<Store>, String>> = Mutex::new(Err(String::new()));
static STORE: AtomicPtr<Store> = AtomicPtr::new(std::ptr::null_mut());
static LENDS: AtomicBool = AtomicBool::new(false);
static PHP_THREAD: AtomicU64 = AtomicU64::new(0);
/// Made at first use, so that a process which never uses the table takes no seat.
static MEMBER: Local<Option<Member<'static>>> = Local::new(None);
static HANDOVER: Local<Option<Handover>> = Local::new(None);

/// The pins that a child is about to inherit. The child closes the pipe once it holds them itself.
struct Handover {
    pins: Vec<u32>,
    pipe: Option<(PipeReader, PipeWriter)>,
}

pub fn open(store: Result<Store, String>) {
    static FORK_HANDLERS: std::sync::Once = std::sync::Once::new();
    let store = store.map(Arc::new);
    STORE.store(store.as_ref().map_or(std::ptr::null_mut(), |store| Arc::as_ptr(store).cast_mut()), Relaxed);
    *OWNER.lock() = store;
    LENDS.store(LENDING_SAPIS.contains(&runtime::sapi_name()), Relaxed);
    PHP_THREAD.store(this_thread(), Relaxed);
    // SAFETY: the handlers are valid until the library is unloaded, which also unregisters them.
    FORK_HANDLERS.call_once(|| unsafe {
        libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child));
    });
}

/// Gives up the seat before unmapping: the kernel must not be left with a mutex that is no longer there.
pub fn close() {
    if MEMBER.try_with(|member| *member = None).is_some() {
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
pub fn note_read(key: &Key, is_hit: bool) {
    with_member(|member| if is_hit { member.note_hit(key) } else { member.note_miss(key) });
}

pub(super) fn pin(key: &Key, found: &Found) -> Option<*const [u8]> {
    if lends() { with_member(|member| member.pin(key, found))? } else { None }
}

/// Names this request as the holder of a lock. None if there is no table, or no seat in it.
pub fn holder() -> Option<Holder> {
    with_member(Member::holder)?
}

pub fn begin_request() {
    memo::open();
}

pub fn finish_request() {
    memo::close();
    hot_strings::release_all();
}

pub fn after_request() {
    memo::abandon();
    hot_strings::abandon();
    MEMBER.with(|member| member.as_mut().map(Member::end_request));
}

fn this_thread() -> u64 {
    // SAFETY: no preconditions. A forked child keeps the value of the thread that forked.
    unsafe { libc::pthread_self() as u64 }
}

/// Another extension's thread may fork too, but its child runs no PHP.
fn is_php_thread() -> bool {
    PHP_THREAD.load(Relaxed) == this_thread()
}

extern "C" fn before_fork() {
    if is_php_thread() {
        let pins = MEMBER.try_with(|member| member.as_ref().filter(|member| member.has_pins()).map(Member::pins));
        HANDOVER.set(pins.flatten().map(|pins| Handover { pins, pipe: std::io::pipe().ok() }));
    }
}

extern "C" fn in_parent() {
    if is_php_thread()
        && let Some(Handover { pipe: Some((mut reader, writer)), .. }) = HANDOVER.take()
    {
        drop(writer);
        // Ends when the child has pinned, has died, or was never born.
        let _ = reader.read_to_end(&mut Vec::new());
    }
}

extern "C" fn in_child() {
    if is_php_thread() {
        let handover = HANDOVER.take();
        let pins = handover.as_ref().map_or(&[][..], |handover| &handover.pins);
        MEMBER.try_with(|member| *member = member.take().and_then(|parent| parent.after_fork(pins)));
    }
}
