//! A mutex shared between processes, which the kernel releases when its holder dies.

use std::cell::{Cell, UnsafeCell};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use crate::error::WriteError;
use crate::{clock, crash};

/// Each try takes the mutex's cache line from its holder, so there are few, and far apart.
const TRIES: u32 = 12;
const PAUSES_BETWEEN_TRIES: u32 = 32;
/// Waiting in slices also survives a wake-up that went to a waiter which was then killed.
const SLICE_NS: libc::c_long = 10_000_000;
/// Five seconds: no holder that is running takes so long.
const PATIENCE_SLICES: u32 = 500;

thread_local!(static MAY_WAIT: Cell<bool> = const { Cell::new(true) });

/// Within `work`, a mutex that is not had after a few tries counts as stalled.
pub(crate) fn without_waiting<R>(work: impl FnOnce() -> R) -> R {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            MAY_WAIT.set(self.0);
        }
    }

    let _restore = Restore(MAY_WAIT.replace(false));
    work()
}

#[repr(C)]
pub(crate) struct RobustMutex {
    raw: UnsafeCell<libc::pthread_mutex_t>,
    /// A holder died or panicked, and nobody has finished repairing what it guards.
    damaged: AtomicBool,
    /// A waiter gave up on the present holder, so that later ones need not wait as long.
    stalled: AtomicBool,
    repairs: AtomicU32,
}

// SAFETY: the cell is only ever handed to pthread, which synchronizes it.
unsafe impl Sync for RobustMutex {}

pub(crate) struct Guard<'a> {
    mutex: &'a RobustMutex,
    /// The thread that locked must unlock.
    same_thread: PhantomData<*const ()>,
}

impl RobustMutex {
    /// To be called once, before any other process can see the mutex.
    pub fn init(&self) {
        let mut attributes = MaybeUninit::uninit();
        // SAFETY: the attributes are initialized first, and nobody else uses the mutex yet.
        unsafe {
            libc::pthread_mutexattr_init(attributes.as_mut_ptr());
            libc::pthread_mutexattr_setpshared(attributes.as_mut_ptr(), libc::PTHREAD_PROCESS_SHARED);
            libc::pthread_mutexattr_setrobust(attributes.as_mut_ptr(), libc::PTHREAD_MUTEX_ROBUST);
            libc::pthread_mutex_init(self.raw.get(), attributes.as_ptr());
            libc::pthread_mutexattr_destroy(attributes.as_mut_ptr());
        }
    }

    #[inline(always)]
    pub fn lock(&self) -> Result<Guard<'_>, WriteError> {
        self.try_lock().or_else(|| self.wait()).ok_or(WriteError::Stalled)
    }

    #[inline]
    pub fn try_lock(&self) -> Option<Guard<'_>> {
        // SAFETY: the mutex was initialized with the segment.
        self.acquired(unsafe { libc::pthread_mutex_trylock(self.raw.get()) })
    }

    #[cold]
    fn wait(&self) -> Option<Guard<'_>> {
        for _ in 0..TRIES {
            for _ in 0..PAUSES_BETWEEN_TRIES {
                std::hint::spin_loop();
            }
            if let Some(guard) = self.try_lock() {
                return Some(guard);
            }
        }
        if !MAY_WAIT.get() {
            return None;
        }
        for _ in 0..PATIENCE_SLICES {
            let guard = self.lock_briefly();
            if guard.is_some() || self.stalled.load(Relaxed) {
                return guard;
            }
        }
        self.stalled.store(true, Relaxed);
        None
    }

    /// Waits for one slice at most.
    pub fn lock_briefly(&self) -> Option<Guard<'_>> {
        let mut until = clock::timespec(libc::CLOCK_REALTIME);
        until.tv_nsec += SLICE_NS;
        until.tv_sec += until.tv_nsec / 1_000_000_000;
        until.tv_nsec %= 1_000_000_000;
        // SAFETY: the mutex was initialized with the segment, and `until` is a valid time.
        self.acquired(unsafe { libc::pthread_mutex_timedlock(self.raw.get(), &raw const until) })
    }

    #[inline]
    fn acquired(&self, status: libc::c_int) -> Option<Guard<'_>> {
        if status != 0 && !self.inherit(status) {
            return None;
        }
        self.stalled.store(false, Relaxed);
        crash::point();
        Some(Guard { mutex: self, same_thread: PhantomData })
    }

    #[cold]
    fn inherit(&self, status: libc::c_int) -> bool {
        if status == libc::EOWNERDEAD {
            self.damaged.store(true, Relaxed);
            self.repairs.fetch_add(1, Relaxed);
            crash::point();
            // SAFETY: `EOWNERDEAD` means that this thread holds the mutex now.
            unsafe { libc::pthread_mutex_consistent(self.raw.get()) };
        }
        status == libc::EOWNERDEAD
    }

    /// The thread that has it. The kernel's robust futex keeps that in the low bits of one word.
    pub fn holder(&self) -> Option<u32> {
        const THREAD_ID: u32 = (1 << 30) - 1;
        let word = usize::from(cfg!(target_env = "musl"));
        // SAFETY: the word is within the mutex, aligned, and only ever changed atomically.
        let futex = unsafe { AtomicU32::from_ptr(self.raw.get().cast::<u32>().add(word)) };
        Some(futex.load(Relaxed) & THREAD_ID).filter(|&thread| thread != 0)
    }

    pub fn stalled_holder(&self) -> Option<u32> {
        self.holder().filter(|_| self.stalled.load(Relaxed))
    }

    /// How often a holder has died or panicked. Work that a living one left to the repair is not counted.
    pub fn repairs(&self) -> u64 {
        self.repairs.load(Relaxed).into()
    }
}

impl Guard<'_> {
    #[inline]
    pub fn needs_repair(&self) -> bool {
        self.mutex.damaged.load(Relaxed)
    }

    pub fn demand_repair(&self) {
        crash::point();
        self.mutex.damaged.store(true, Relaxed);
    }

    pub fn end_repair(&self) {
        crash::point();
        self.mutex.damaged.store(false, Relaxed);
    }
}

impl Drop for Guard<'_> {
    #[inline]
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.mutex.repairs.fetch_add(1, Relaxed);
            self.demand_repair();
        }
        crash::point();
        // SAFETY: a guard exists only on the thread that holds the mutex.
        unsafe { libc::pthread_mutex_unlock(self.mutex.raw.get()) };
    }
}
