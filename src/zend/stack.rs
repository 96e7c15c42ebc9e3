//! Where on PHP's call stacks the running method is.

use super::ffi;

/// `ZEND_INTERNAL_FUNCTION`
const INTERNAL_FUNCTION: u8 = 1;

/// Tells the running Fiber from the other living ones. 0 outside any.
pub fn fiber() -> usize {
    // SAFETY: only PHP's thread uses the executor's globals.
    unsafe { ffi::executor_globals.active_fiber }.addr()
}

/// How many built-in functions have called each other since PHP code last ran. Each call takes machine stack.
#[inline]
pub fn native_depth() -> usize {
    frames_are_native().take_while(|&is_native| is_native).count()
}

/// How many built-in functions are running, with or without PHP code between them.
pub fn native_calls() -> usize {
    frames_are_native().filter(|&is_native| is_native).count()
}

/// From the running call outward. To be used up before any other call begins or ends.
#[inline]
fn frames_are_native() -> impl Iterator<Item = bool> {
    // SAFETY: the running call's frame and those above it are valid, and each has a function or null.
    unsafe {
        std::iter::successors(ffi::executor_globals.current_execute_data.as_ref(), |frame| {
            frame.prev_execute_data.as_ref()
        })
        .map(|frame| frame.func.is_null() || (*frame.func).type_ == INTERNAL_FUNCTION)
    }
}
