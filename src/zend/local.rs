//! State that only the threads that run PHP may use.

use std::cell::{Ref, RefCell};
use std::ops::Deref;

use parking_lot::RecursiveRwLock;

#[cfg(php_zts)]
pub use many::PerThread;
#[cfg(php_zts)]
pub(super) use many::{adopt_thread, is_php_thread};
#[cfg(not(php_zts))]
pub use one::PerThread;
#[cfg(not(php_zts))]
pub(super) use one::{adopt_thread, is_php_thread};

/// A value that is borrowed only for a moment, since PHP code can come back into the extension at almost any point.
#[derive(Default)]
pub struct Scoped<T>(RefCell<T>);

/// What the module sets up as it starts, and takes down as it stops. Its methods are those of `Scoped`.
pub(super) struct ModuleWide<T>(RecursiveRwLock<T>);

// SAFETY: the lock orders all uses, and what is kept here points only to memory that all of PHP's threads share.
unsafe impl<T> Sync for ModuleWide<T> {}

/// `per_thread!(static NAME: Type = value)`: each thread that runs PHP has a value of its own, which is never dropped.
macro_rules! per_thread {
    (static $name:ident: $type:ty = $value:expr) => {
        #[cfg(not(php_zts))]
        static $name: $crate::zend::PerThread<$type> = $crate::zend::PerThread::new($value);
        #[cfg(php_zts)]
        static $name: $crate::zend::PerThread<$type> = {
            // A destructor would keep the library from being unloaded.
    thread_local!(static VALUE: std::mem::ManuallyDrop<$type> = const { std::mem::ManuallyDrop::new($value) });
            $crate::zend::PerThread::new(&VALUE)
        };
    };
}
pub(crate) use per_thread;

/// An ordinary PHP runs on one thread.
#[cfg(not(php_zts))]
mod one {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static PHP_THREAD: AtomicUsize = AtomicUsize::new(0);

    pub struct PerThread<T>(T);

    // SAFETY: only one thread is ever given a reference to the value. It can pass that on only if `T` is `Sync`.
    unsafe impl<T> Sync for PerThread<T> {}

    impl<T> PerThread<T> {
        pub const fn new(value: T) -> Self {
            Self(value)
        }

        /// # Panics
        /// On another thread, such as the one that saves.
        #[inline(always)]
        pub fn get(&self) -> &T {
            assert!(is_php_thread(), "this is not PHP's thread");
            &self.0
        }
    }

    /// Makes the calling thread PHP's.
    ///
    /// # Safety
    /// The engine is calling a hook of the module, so no other thread is running PHP.
    pub unsafe fn adopt_thread() {
        PHP_THREAD.store(this_thread(), Relaxed);
    }

    #[inline(always)]
    pub fn is_php_thread() -> bool {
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
}

/// A thread-safe PHP runs on every thread that it has given globals.
#[cfg(php_zts)]
mod many {
    use std::mem::ManuallyDrop;
    use std::thread::LocalKey;

    pub struct PerThread<T: 'static>(&'static LocalKey<ManuallyDrop<T>>);

    impl<T> PerThread<T> {
        pub const fn new(key: &'static LocalKey<ManuallyDrop<T>>) -> Self {
            Self(key)
        }

        #[inline(always)]
        pub fn get(&self) -> &T {
            // SAFETY: the value lasts as long as the thread, and no caller passes the reference to another.
            self.0.with(|value| unsafe { &*std::ptr::from_ref::<T>(value) })
        }
    }

    /// # Safety
    /// None is needed: the engine knows its threads.
    pub unsafe fn adopt_thread() {}

    pub fn is_php_thread() -> bool {
        // SAFETY: no preconditions.
        !unsafe { crate::zend::ffi::tsrm_get_ls_cache() }.is_null()
    }
}

impl<T> ModuleWide<T> {
    pub const fn new(value: T) -> Self {
        Self(RecursiveRwLock::new(value))
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.write())
    }

    pub fn try_with<R>(&self, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        self.0.try_write().map(|mut value| work(&mut value))
    }

    pub fn borrow(&self) -> impl Deref<Target = T> {
        self.0.read()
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
