//! Exceptions, `exit` and fatal errors, as `Err`.

use std::ffi::{CString, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{ffi, globals};

/// A fatal error was caught, and goes on once the Rust frames above it are gone.
#[inline(always)]
fn bailing_out() -> &'static AtomicBool {
    // Every drop of a value asks, so this does without the check that `PerThread` makes.
    #[cfg(not(php_zts))]
    {
        static FLAG: AtomicBool = AtomicBool::new(false);
        &FLAG
    }
    #[cfg(php_zts)]
    {
        super::per_thread!(static FLAG: AtomicBool = AtomicBool::new(false));
        FLAG.get()
    }
}

/// PHP is unwinding: by an exception, by `exit`, or after a fatal error. Pass it on, or `catch` it.
#[derive(Debug)]
#[must_use]
pub struct Thrown(());

impl Thrown {
    /// For when the engine has just thrown.
    pub(super) fn pending() -> Self {
        Self(())
    }
}

pub(super) fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// Err if an exception is pending.
#[inline]
pub fn check() -> Result<(), Thrown> {
    // SAFETY: the executor's globals are this thread's.
    if unsafe { (*globals::executor()).exception.is_null() } { Ok(()) } else { Err(Thrown(())) }
}

#[inline]
pub(super) fn is_bailing_out() -> bool {
    bailing_out().load(Relaxed)
}

/// Lets a fatal error that `guarded` caught go on. The caller's frame must have nothing left to drop.
#[cold]
pub(super) fn resume_bailout() {
    if bailing_out().swap(false, Relaxed) {
        // SAFETY: the engine was jumping to this very target when we stopped it.
        unsafe { ffi::ext_php_rs_zend_bailout() }
    }
}

/// Runs `work`, and stops a fatal error there. What `work` itself owns is then leaked, so it should only borrow.
pub fn guarded<F: FnOnce() -> R, R>(work: F) -> Result<R, Thrown> {
    struct Job<F, R> {
        work: Option<F>,
        outcome: Option<std::thread::Result<R>>,
    }

    unsafe extern "C" fn run<F: FnOnce() -> R, R>(job: *const c_void) -> *const c_void {
        // SAFETY: `guarded` passes its own job, and does not touch it meanwhile.
        let job = unsafe { &mut *job.cast_mut().cast::<Job<F, R>>() };
        job.outcome = job.work.take().map(|work| catch_unwind(AssertUnwindSafe(work)));
        std::ptr::null()
    }

    if is_bailing_out() {
        return Err(Thrown(()));
    }
    let mut job = Job { work: Some(work), outcome: None };
    let mut unused = std::ptr::null_mut();
    // SAFETY: `run` gets the type of job that it expects.
    unsafe { ffi::ext_php_rs_zend_try_catch(run::<F, R>, (&raw mut job).cast(), &raw mut unused) };
    match job.outcome {
        Some(Ok(result)) => Ok(result),
        Some(Err(panic)) => resume_unwind(panic),
        None => {
            bailing_out().store(true, Relaxed);
            Err(Thrown(()))
        }
    }
}
