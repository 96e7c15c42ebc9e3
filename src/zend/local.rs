//! State that only PHP's thread may use.

use std::cell::{Ref, RefCell};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static PHP_THREAD: AtomicUsize = AtomicUsize::new(0);

/// A value that is borrowed only for a moment, since PHP code can come back into the extension at almost any point.
#[derive(Default)]
pub struct Scoped<T>(RefCell<T>);

/// A static that panics when another thread, such as the one that saves, reaches for it.
pub struct OnPhpThread<T>(T);

pub type Local<T> = OnPhpThread<Scoped<T>>;

// SAFETY: only one thread is ever given a reference to the value. It can pass that on only if `T` is `Sync`.
unsafe impl<T> Sync for OnPhpThread<T> {}

/// Makes the calling thread PHP's.
///
/// # Safety
/// The engine is calling a hook of the module, so no other thread is running PHP.
pub(super) unsafe fn adopt_thread() {
    PHP_THREAD.store(this_thread(), Relaxed);
}

#[inline(always)]
pub(super) fn is_php_thread() -> bool {
    PHP_THREAD.load(Relaxed) == this_thread()
}

/// A forked child keeps the value of the thread that forked.
#[inline(always)]
fn this_thread() -> usize {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the ABI puts the thread's own address here. It is what `pthread_self` reads, without the call.
    unsafe {
        let address;
        std::arch::asm!("mov {}, fs:0", out(reg) address, options(pure, nomem, nostack, preserves_flags));
        address
    }
    #[cfg(not(target_arch = "x86_64"))]
    // SAFETY: no preconditions.
    unsafe {
        libc::pthread_self() as usize
    }
}

impl<T> OnPhpThread<T> {
    pub const fn holding(value: T) -> Self {
        Self(value)
    }
}

impl<T> Local<T> {
    pub const fn new(value: T) -> Self {
        Self(Scoped::new(value))
    }
}

impl<T> std::ops::Deref for OnPhpThread<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        assert!(is_php_thread(), "this is not PHP's thread");
        &self.0
    }
}

impl<T> Scoped<T> {
    pub const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    /// `work` must not run PHP code, nor create or drop a PHP value.
    #[inline(always)]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.borrow_mut())
    }

    /// The same rules hold while the result lives.
    #[inline(always)]
    pub fn borrow(&self) -> Ref<'_, T> {
        self.0.borrow()
    }

    /// For code that can run in a signal handler, and so in the middle of `with`.
    pub fn try_with<R>(&self, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        self.0.try_borrow_mut().ok().map(|mut value| work(&mut value))
    }

    pub fn take(&self) -> T
    where
        T: Default,
    {
        self.0.take()
    }

    /// Drops the old value after the borrow has ended.
    pub fn set(&self, value: T) {
        drop(self.0.replace(value));
    }
}
