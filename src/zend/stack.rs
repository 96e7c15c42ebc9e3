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
    let mut depth = 0;
    // SAFETY: the running call's frame and those above it are valid, and each has a function or null.
    unsafe {
        let mut frame = ffi::executor_globals.current_execute_data;
        while !frame.is_null() && ((*frame).func.is_null() || (*(*frame).func).type_ == INTERNAL_FUNCTION) {
            (frame, depth) = ((*frame).prev_execute_data, depth + 1);
        }
    }
    depth
}
