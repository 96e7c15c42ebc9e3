//! Making `unserialize()` throw for a class that cannot be loaded, where it would make an incomplete object.
//!
//! A setting could do that, but other Fibers and coroutines would see it while a hook waits. So this watches the making
//! of incomplete objects, from the first time that it is needed, and objects only to those made within one of its calls.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};

use parking_lot::Mutex;

use super::{Class, Scoped, ffi, per_thread, stack, throw};

type Create = unsafe extern "C" fn(*mut ffi::zend_class_entry) -> *mut ffi::zend_object;

/// The engine's own function, while ours is in its place.
static ORIGINAL: AtomicUsize = AtomicUsize::new(0);
static CHANGING: Mutex<()> = Mutex::new(());
// The frames of the calls that are inside `refusing`.
per_thread!(static REFUSING: Scoped<Vec<usize>> = Scoped::new(Vec::new()));

/// `work` must return, also after a fatal error.
pub fn refusing<R>(work: impl FnOnce() -> R) -> R {
    if ORIGINAL.load(Acquire) == 0 {
        watch();
    }
    let frame = stack::frames().next().unwrap_or(0);
    REFUSING.get().with(|frames| frames.push(frame));
    let result = work();
    REFUSING.get().with(|frames| frames.iter().rposition(|&other| other == frame).map(|own| frames.remove(own)));
    result
}

#[cold]
fn watch() {
    let _changing = CHANGING.lock();
    // SAFETY: the class lasts for as long as the module. Another thread finds the old function or the new.
    unsafe {
        let place = &raw mut (*ffi::php_ce_incomplete_class).__bindgen_anon_2.create_object;
        if ORIGINAL.load(Acquire) == 0 {
            ORIGINAL.store(place.read().unwrap_or(create_plain) as usize, Release);
            place.write_volatile(Some(create));
        }
    }
}

/// Comes before the library is unloaded.
pub(super) fn stop() {
    if let original @ 1.. = ORIGINAL.swap(0, Release) {
        // SAFETY: this is what `watch` found there, and no request is running.
        unsafe {
            let original = Some(std::mem::transmute::<usize, Create>(original));
            let is_ours = original.map(|create| create as usize) == Some(create_plain as Create as usize);
            (*ffi::php_ce_incomplete_class).__bindgen_anon_2.create_object = original.filter(|_| !is_ours);
        }
    }
}

unsafe extern "C" fn create(class: *mut ffi::zend_class_entry) -> *mut ffi::zend_object {
    let is_refused =
        REFUSING.get().try_with(|frames| !frames.is_empty() && stack::frames().any(|frame| frames.contains(&frame)));
    if is_refused == Some(true) {
        let _ = throw(Class::error(), "A class of the cached value cannot be loaded");
    }
    // SAFETY: `watch` stored the function before it put this one in its place.
    unsafe { std::mem::transmute::<usize, Create>(ORIGINAL.load(Acquire))(class) }
}

/// What the engine does for a class that has no function of its own, and no properties.
unsafe extern "C" fn create_plain(class: *mut ffi::zend_class_entry) -> *mut ffi::zend_object {
    // SAFETY: the engine passes a valid class.
    unsafe { ffi::zend_objects_new(class) }
}
