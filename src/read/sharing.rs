//! Whether this process's reads may give the same memory twice, and lending from the view where they may.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use zm_store::{Found, Store};

#[cfg(php_zts)]
use super::loans::Loans;
use super::trap;
use crate::table::Membership;
use crate::value;
use crate::zend::{Zval, runtime};

/// Where every request ends, so that a pin is always released. Under `frankenphp`, worker mode ends none, and has the same
/// SAPI name as its classic mode.
const LENDING_SAPIS: [&[u8]; 4] = [b"fpm-fcgi", b"cgi-fcgi", b"apache2handler", b"cli-server"];

static MAY_SHARE: AtomicBool = AtomicBool::new(false);
static MAY_LEND: AtomicBool = AtomicBool::new(false);

/// For a process that has just got its table.
pub fn configure(store: &'static Store, zero_copy: bool) {
    let view = store.view().filter(|_| zero_copy && LENDING_SAPIS.contains(&runtime::sapi_name()));
    MAY_SHARE.store(zero_copy, Relaxed);
    // SAFETY: the view is a private mapping, which lasts until the table is closed, after `disarm`.
    let is_watched = view.map(|view| unsafe { trap::VIEW.watch(view) }).is_some();
    MAY_LEND.store(is_watched, Release);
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
    fn claim(&self, _hash: u32) -> bool {
        true
    }

    fn return_all(&self, when_unused: impl FnOnce()) {
        when_unused();
    }
}

impl Lender {
    pub const fn new() -> Self {
        Self { is_armed: Cell::new(None), loans: Loans::new() }
    }

    /// The image where the view shows it, pinned until the request is over.
    #[inline]
    pub fn lend(&self, membership: &Membership, hash: u32, found: &Found) -> Option<Zval> {
        if !MAY_LEND.load(Acquire) || trap::VIEW.is_written() || !self.is_armed.get().unwrap_or_else(|| self.arm()) {
            return None;
        }
        self.loans.claim(hash).then_some(())?;
        let image = membership.with(|member| member.pin(found))??;
        // SAFETY: the pin keeps the image unchanged for as long as PHP can use the value, and the view has no stale page.
        unsafe { value::in_place(found.tag(), image) }
    }

    #[cold]
    fn arm(&self) -> bool {
        let is_armed = trap::arm();
        self.is_armed.set(Some(is_armed));
        is_armed
    }

    /// # Safety
    /// No value of the request is used again.
    pub unsafe fn end_request(&self) {
        if self.is_armed.take().is_some() {
            // SAFETY: the caller's promise, and no other request has anything in the view.
            self.loans.return_all(|| unsafe { trap::VIEW.restore() });
        }
    }
}
