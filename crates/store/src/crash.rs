//! The steps of a mutation. Each is a fence for the compiler, on which crash safety rests.
//! With the `crash-points` feature, a test can also have the process killed there.

/// Marks a step of a mutation.
#[inline]
pub fn point() {
    // Keeps the compiler from moving stores across steps: a killed process leaves exactly a prefix of them.
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
    #[cfg(feature = "crash-points")]
    armed::step();
}

#[cfg(feature = "crash-points")]
pub use armed::signal_at;

#[cfg(feature = "crash-points")]
mod armed {
    use std::sync::atomic::{AtomicI32, AtomicU64, Ordering::Relaxed};

    static STEPS_LEFT: AtomicU64 = AtomicU64::new(0);
    static SIGNAL: AtomicI32 = AtomicI32::new(0);

    /// Raises `signal` in this process at the `step`th crash point from now, counting from 1.
    pub fn signal_at(step: u64, signal: i32) {
        SIGNAL.store(signal, Relaxed);
        STEPS_LEFT.store(step, Relaxed);
    }

    pub(super) fn step() {
        if STEPS_LEFT.try_update(Relaxed, Relaxed, |left| left.checked_sub(1)) == Ok(1) {
            // SAFETY: `raise` has no preconditions.
            unsafe { libc::raise(SIGNAL.load(Relaxed)) };
        }
    }
}
