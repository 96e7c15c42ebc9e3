//! Noticing that the file at `shm_path` has been deleted. Later processes make a new table, so the old one's values are stale.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use zm_store::Store;

pub const REASON: &str = "no shared memory: the file at zm_cache.shm_path was deleted while this process used it. A web \
    server joins the new one if it can; restart anything else";

const NOT_WATCHED: i64 = 0;
/// The second in which the file was last looked at.
static CHECKED_AT: AtomicI64 = AtomicI64::new(NOT_WATCHED);

pub fn watch() {
    CHECKED_AT.store(second(), Relaxed);
}

/// Asks the kernel once a second.
#[inline(always)]
pub fn has_happened(store: &Store) -> bool {
    let checked_at = CHECKED_AT.load(Relaxed);
    checked_at != NOT_WATCHED && checked_at != second() && check(store)
}

#[cold]
fn check(store: &Store) -> bool {
    let is_deleted = store.is_deleted();
    CHECKED_AT.store(if is_deleted { NOT_WATCHED } else { second() }, Relaxed);
    is_deleted
}

/// The cheapest clock: it reads one word.
#[inline(always)]
fn second() -> i64 {
    // SAFETY: null asks for the result alone.
    unsafe { libc::time(std::ptr::null_mut()) }
}
