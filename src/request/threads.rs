//! In a thread-safe PHP, each thread has a `Request` of its own, from its first use until PHP forgets the thread.

use std::cell::Cell;
use std::ptr::NonNull;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Request;
use crate::zend::{per_thread, thread_end};

per_thread!(static CURRENT: Cell<Option<NonNull<Request>>> = Cell::new(None));
/// The threads that are not known to have left the table.
static COUNT: AtomicUsize = AtomicUsize::new(0);

struct Owner(NonNull<Request>);

#[inline(always)]
pub fn current() -> &'static Request {
    // SAFETY: the owner frees it only when the thread runs no more PHP.
    unsafe { CURRENT.get().get().unwrap_or_else(create).as_ref() }
}

pub fn is_only_one() -> bool {
    COUNT.load(Acquire) == 1
}

#[cold]
fn create() -> NonNull<Request> {
    let request = NonNull::from(Box::leak(Box::new(Request::new())));
    COUNT.fetch_add(1, Relaxed);
    thread_end::keep_until_then(Box::new(Owner(request)));
    CURRENT.get().set(Some(request));
    request
}

impl Drop for Owner {
    fn drop(&mut self) {
        let is_own = CURRENT.get().get() == Some(self.0);
        if is_own {
            CURRENT.get().set(None);
        }
        // SAFETY: the request's thread is this one, or has ended, or PHP is being stopped under it.
        let request = unsafe { self.0.as_ref() };
        // Its PHP values can no longer be released. The kernel frees its slot when the thread ends.
        if request.is_running.get() {
            return;
        }
        if is_own && request.leave_table() {
            COUNT.fetch_sub(1, Release);
        }
        request.reader.membership.abandon();
        // SAFETY: `create` made the box, and nothing else points to it any more.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}
