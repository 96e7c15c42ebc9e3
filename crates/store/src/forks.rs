//! Keeps a forked child from writing into the mutexes that its parent holds.
//!
//! The C library links the robust mutexes that a thread holds into a list, through pointers inside them. glibc empties
//! that list in a child. musl does not, so the child would go on storing its own addresses in the mutex of its parent's
//! slot. An unrelated process that took the slot later would crash on them.

/// To be called before registering any fork handler that uses the store, since a child runs them in that order.
/// Only the first call counts.
pub fn prepare_for_forks() {
    #[cfg(target_env = "musl")]
    musl::register_handlers();
}

#[cfg(target_env = "musl")]
mod musl {
    use std::ffi::c_void;
    use std::ptr::null_mut;
    use std::sync::Once;
    use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

    /// The head of the forking thread's list. musl lets one thread at a time run fork handlers.
    static HEAD: AtomicPtr<*mut c_void> = AtomicPtr::new(null_mut());

    pub fn register_handlers() {
        static REGISTERED: Once = Once::new();
        // SAFETY: musl never unloads a library, so the handlers stay valid.
        REGISTERED.call_once(|| unsafe {
            libc::pthread_atfork(Some(find_list), None, Some(empty_list));
        });
    }

    /// In the parent, as the kernel knows of no list in a new child. Null if the thread has never held such a mutex.
    extern "C" fn find_list() {
        const THIS_THREAD: libc::c_long = 0;
        let mut head: *mut *mut c_void = null_mut();
        let mut len: usize = 0;
        // SAFETY: both are valid places for the results.
        unsafe { libc::syscall(libc::SYS_get_robust_list, THIS_THREAD, &raw mut head, &raw mut len) };
        HEAD.store(head, Relaxed);
    }

    extern "C" fn empty_list() {
        let head = HEAD.load(Relaxed);
        if !head.is_null() {
            // SAFETY: the head is in this thread's own record. By the kernel's ABI its first word leads to the first
            // mutex, or back to itself if there is none. A child holds none: they all name its parent's thread.
            unsafe { head.write(head.cast()) };
        }
    }
}
