//! What this process does with the values that it reads often: it lends them, remembers them, or copies them each time.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use zm_store::Store;

use super::trap;
use crate::value;

static LENDS: AtomicBool = AtomicBool::new(false);
static REMEMBERS: AtomicBool = AtomicBool::new(false);

/// For a process that has just got its table, which has a view only if the process can lend.
pub fn configure(store: &'static Store, zero_copy: bool) {
    let view = store.view();
    if let Some(view) = view.clone() {
        // SAFETY: the view is a private mapping, which lasts until the table is closed, after `disarm`.
        unsafe { trap::VIEW.watch(view) };
    }
    REMEMBERS.store(zero_copy && view.is_none(), Relaxed);
    value::LENDS_ARRAYS.store(view.is_some(), Relaxed);
    LENDS.store(view.is_some(), Release);
}

#[inline(always)]
pub fn lends() -> bool {
    LENDS.load(Acquire)
}

pub fn remembers() -> bool {
    REMEMBERS.load(Relaxed)
}

/// For `phpinfo()`.
pub fn describe() -> &'static str {
    match (lends(), remembers()) {
        (true, _) => "read in place",
        (false, true) => "copied and remembered",
        (false, false) => "copied",
    }
}
