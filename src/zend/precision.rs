//! Letting `serialize()` keep every digit of a float, whatever `serialize_precision` says, without other code noticing.

use super::{Scoped, ffi, globals, ini, module, per_thread};

const EVERY_DIGIT: i64 = -1;
/// So many digits tell any two floats apart.
const ENOUGH_DIGITS: i64 = 17;

// The Fibers that are inside `with_every_digit`, by their contexts. All but one may be waiting in a hook.
per_thread!(static INSIDE: Scoped<Vec<usize>> = Scoped::new(Vec::new()));

/// The engine cannot forget an observer, so a module that is unloaded with its request has none.
pub(super) fn start() {
    if !module::is_temporary() {
        // SAFETY: the module is starting, and stays loaded for as long as Fibers can run.
        unsafe { ffi::zend_observer_fiber_switch_register(Some(on_switch)) };
    }
}

/// `work` must return, also after a fatal error: the engine knows of no change, and would leave it to the next request.
pub(super) fn with_every_digit<R>(work: impl FnOnce() -> R) -> R {
    // SAFETY: the globals are this thread's.
    let precision = unsafe { (*globals::core()).serialize_precision };
    // SAFETY: as above.
    let context = unsafe { (*globals::executor()).current_fiber_context.addr() };
    if precision == EVERY_DIGIT || precision >= ENOUGH_DIGITS {
        return work();
    }
    INSIDE.get().with(|inside| inside.push(context));
    set(EVERY_DIGIT);
    let result = work();
    INSIDE.get().with(|inside| inside.retain(|&other| other != context));
    set(configured());
    result
}

unsafe extern "C" fn on_switch(from: *mut ffi::zend_fiber_context, to: *mut ffi::zend_fiber_context) {
    INSIDE.get().try_with(|inside| {
        if inside.contains(&to.addr()) {
            set(EVERY_DIGIT);
        } else if inside.contains(&from.addr()) {
            set(configured());
        }
    });
}

fn configured() -> i64 {
    ini::number("serialize_precision")
}

fn set(precision: i64) {
    // SAFETY: the globals are this thread's.
    unsafe { (*globals::core()).serialize_precision = precision };
}
