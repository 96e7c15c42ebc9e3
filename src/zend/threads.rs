//! Threads of our own in a process that expects none.

use std::mem::MaybeUninit;
use std::sync::OnceLock;
use std::thread::{Builder, JoinHandle};

/// Enough for values nested 512 deep, in a debug build too.
const STACK_BYTES: usize = 2 << 20;

static FORK_HOOKS: OnceLock<[fn(); 3]> = OnceLock::new();

/// The thread blocks all signals, so that PHP's and the server's handlers stay on their own.
/// It must not call PHP, and must be joined before the library is unloaded.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> std::io::Result<JoinHandle<()>> {
    let mut all = MaybeUninit::uninit();
    let mut before = MaybeUninit::uninit();
    // SAFETY: each set is written before it is read. A new thread inherits the mask, which is then restored.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), before.as_mut_ptr());
        let thread = Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work);
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut());
        thread
    }
}

/// Runs the hooks around each fork by a thread that runs PHP. Only the first call counts.
pub(super) fn on_fork(before: fn(), in_parent: fn(), in_child: fn()) {
    extern "C" fn run<const STEP: usize>() {
        if let Some(hooks) = FORK_HOOKS.get().filter(|_| super::local::is_php_thread()) {
            let _ = std::panic::catch_unwind(hooks[STEP]);
        }
    }
    // SAFETY: the handlers are valid until the library is unloaded, which also unregisters them.
    FORK_HOOKS.get_or_init(|| unsafe {
        libc::pthread_atfork(Some(run::<0>), Some(run::<1>), Some(run::<2>));
        [before, in_parent, in_child]
    });
}
