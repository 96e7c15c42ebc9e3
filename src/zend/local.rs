//! Process-wide state that only PHP's thread uses.

use std::cell::{Ref, RefCell};

pub struct Local<T>(RefCell<T>);

// SAFETY: only non-thread-safe PHP builds, so one thread runs all PHP code; our own threads never use a `Local`.
unsafe impl<T> Sync for Local<T> {}

impl<T> Local<T> {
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
