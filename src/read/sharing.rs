//! Whether this process's reads may give the same memory twice, and lending from the view where they may.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use zm_store::{Found, Store};

#[cfg(php_zts)]
use super::loans::Loans;
use super::trap;
use crate::table::Membership;
use crate::value::stored::tag;
use crate::value::{self, image};
use crate::zend::{Scoped, Zval, per_thread};

static MAY_SHARE: AtomicBool = AtomicBool::new(false);
static MAY_LEND: AtomicBool = AtomicBool::new(false);
// The signal handler's way to the running request.
per_thread!(static BORROWER: Cell<Option<&'static Lender>> = Cell::new(None));

/// For a process that has just got its table, which has a view only if the process lends.
pub fn configure(store: &'static Store, zero_copy: bool) {
    let view = store.view();
    MAY_SHARE.store(zero_copy, Relaxed);
    // SAFETY: the view is a private mapping, which lasts until the table is closed, after `disarm`.
    let is_watched = view.map(|view| unsafe { trap::VIEW.watch(view) }).is_some();
    trap::VIEW_LISTENER.get_or_init(|| before_a_write);
    MAY_LEND.store(is_watched, Release);
}

/// The engine copies an immutable array without counting its elements, and a counted one is about to be put into one.
/// Later writes to the same page will not be trapped, so every array that the request has borrowed stops being immutable.
fn before_a_write() {
    let Some(lender) = BORROWER.get().get() else { return };
    lender.images.try_with(|images| {
        for image in images.drain(..).filter(|image| trap::VIEW.unprotect(image.addr()..image.addr() + image.len())) {
            // SAFETY: the image is pinned, aligned, and now in writable pages of this process's own. Its arrays' heads
            // stay valid for the code that was interrupted.
            image::make_countable(unsafe { std::slice::from_raw_parts_mut(image.cast_mut().cast(), image.len() / 8) });
        }
    });
}

/// Whether a copy may be remembered.
pub fn may_share() -> bool {
    MAY_SHARE.load(Relaxed)
}

/// How arrays and long strings are read, for `phpinfo()`.
pub fn describe() -> &'static str {
    match (MAY_LEND.load(Relaxed), may_share()) {
        (true, _) => "read in place",
        (false, true) => "copied and remembered",
        (false, false) => "copied",
    }
}

/// One request's part in lending.
pub struct Lender {
    /// Whether writes are trapped. None until the request first borrows.
    is_armed: Cell<Option<bool>>,
    loans: Loans,
    /// The images with arrays that it has borrowed, and that are still flagged immutable.
    images: Scoped<Vec<*const [u8]>>,
}

/// Where a process has one request at a time, the view is all that request's.
#[cfg(not(php_zts))]
struct Loans;

#[cfg(not(php_zts))]
#[expect(clippy::unused_self, reason = "as in `loans`")]
impl Loans {
    const fn new() -> Self {
        Self
    }

    #[inline(always)]
    fn claim(&self, _image: *const [u8]) -> bool {
        true
    }

    fn return_all(&self, when_unused: impl FnOnce()) {
        when_unused();
    }
}

impl Lender {
    pub const fn new() -> Self {
        Self { is_armed: Cell::new(None), loans: Loans::new(), images: Scoped::new(Vec::new()) }
    }

    /// The image where the view shows it, pinned until the request is over.
    #[inline]
    pub fn lend(&'static self, membership: &Membership, found: &Found) -> Option<Zval> {
        if !MAY_LEND.load(Acquire) || trap::VIEW.is_written() || !self.is_armed.get().unwrap_or_else(|| self.arm()) {
            return None;
        }
        let image = membership.with(|member| member.pin(found))??;
        self.loans.claim(image).then_some(())?;
        if found.tag() != tag::LONG_STRING {
            self.images.with(|images| images.push(image));
        }
        // SAFETY: the pin keeps the image unchanged for as long as PHP can use the value, and the view has no stale page.
        unsafe { value::in_place(found.tag(), image) }
    }

    #[cold]
    fn arm(&'static self) -> bool {
        BORROWER.get().set(Some(self));
        let is_armed = trap::arm();
        self.is_armed.set(Some(is_armed));
        is_armed
    }

    /// # Safety
    /// No value of the request is used again.
    pub unsafe fn end_request(&self) {
        if self.is_armed.take().is_some() {
            self.images.with(Vec::clear);
            // SAFETY: the caller's promise, and no other request has anything in the view.
            self.loans.return_all(|| unsafe { trap::VIEW.restore() });
        }
    }
}
