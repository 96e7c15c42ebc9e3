//! Learning that a thread is done with a thread-safe PHP.
//!
//! The module's globals serve for that, because the engine frees them all before it unloads the library. A destructor
//! of the thread's own could still be running then.

use std::any::Any;
use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use super::ffi;

type Kept = Vec<Box<dyn Any>>;

static GLOBALS_ID: AtomicI32 = AtomicI32::new(0);

/// Drops `value` when the engine frees the calling thread's globals. A server that tells PHP of a thread's end does that
/// on the thread itself. Otherwise another thread does it later: one that has got the same id, or the one that stops PHP.
pub fn keep_until_then(value: Box<dyn Any>) {
    let id: c_int = GLOBALS_ID.load(Relaxed);
    // SAFETY: the engine gives this thread's globals, which nobody else is using, or null once the module has stopped.
    match unsafe { ffi::ts_resource_ex(id, std::ptr::null_mut()).cast::<Kept>().as_mut() } {
        Some(kept) => kept.push(value),
        None => std::mem::forget(value),
    }
}

pub(super) fn watched_by(entry: ffi::zend_module_entry) -> ffi::zend_module_entry {
    ffi::zend_module_entry {
        globals_size: size_of::<Kept>(),
        globals_id_ptr: GLOBALS_ID.as_ptr(),
        globals_ctor: Some(construct),
        globals_dtor: Some(destruct),
        ..entry
    }
}

unsafe extern "C" fn construct(globals: *mut c_void) {
    // SAFETY: the engine passes `globals_size` bytes from `malloc`.
    unsafe { globals.cast::<Kept>().write(Kept::new()) };
}

unsafe extern "C" fn destruct(globals: *mut c_void) {
    // SAFETY: the engine passes what `construct` has made.
    let kept = std::mem::take(unsafe { &mut *globals.cast::<Kept>() });
    let _ = catch_unwind(AssertUnwindSafe(|| drop(kept)));
}
