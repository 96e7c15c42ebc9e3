//! Where on PHP's call stacks the running method is.

use super::{ffi, globals};

/// Tells the running Fiber from the other living ones. 0 outside any.
pub fn fiber() -> usize {
    // SAFETY: the executor's globals are this thread's.
    unsafe { (*globals::executor()).active_fiber }.addr()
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

/// The addresses of the calls' frames, from the running one outward. To be used up before any call begins or ends.
pub fn frames() -> impl Iterator<Item = usize> {
    calls().map(|frame| std::ptr::from_ref(frame).addr())
}

#[inline]
fn frames_are_native() -> impl Iterator<Item = bool> {
    // SAFETY: a frame has a function or null.
    calls()
        .map(|frame| frame.func.is_null() || u32::from(unsafe { (*frame.func).type_ }) == ffi::ZEND_INTERNAL_FUNCTION)
}

#[inline]
fn calls<'a>() -> impl Iterator<Item = &'a ffi::zend_execute_data> {
    // SAFETY: the running call's frame and those above it are valid.
    unsafe {
        std::iter::successors((*globals::executor()).current_execute_data.as_ref(), |frame| {
            frame.prev_execute_data.as_ref()
        })
    }
}
