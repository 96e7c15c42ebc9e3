//! Catching writes into values that were meant only to be read.
//!
//! Some functions of PHP and its extensions convert an argument's elements in place, whoever else has that array. So the
//! arrays that more than one read can give lie in read-only pages of this process's own: the store's view, and the
//! `arena`. A write there raises SIGSEGV. The handler makes the page writable, which gives the process a private
//! copy of it, and counts the write; the function then goes on as it would on any array. Readers see the count change,
//! and forget what they remembered. Any other SIGSEGV goes to whoever had the signal before, as the kernel would
//! have delivered it.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicI32, AtomicUsize};

use parking_lot::Mutex;

use crate::warnings;

pub static VIEW: Area = Area::new();
pub static ARENA: Area = Area::new();

/// Runs in the handler, on the thread that is about to write to either.
pub static LISTENER: OnceLock<fn()> = OnceLock::new();

static WRITES: AtomicUsize = AtomicUsize::new(0);
static PAGE_BYTES: AtomicUsize = AtomicUsize::new(0);
/// What the signal did before, while the handler is installed.
static PREVIOUS: Mutex<Option<libc::sigaction>> = Mutex::new(None);
/// The parts of it that the handler needs, which cannot take a lock.
static PREVIOUS_HANDLER: AtomicUsize = AtomicUsize::new(libc::SIG_DFL);
static PREVIOUS_FLAGS: AtomicI32 = AtomicI32::new(0);

const DISPLACED: &str = "other code has taken over SIGSEGV, by which shared arrays are protected, so values are copied \
    at every read. Set zm_cache.zero_copy=0 to say that this is wanted";

/// Read-only addresses, and the stretch of them that has been made writable.
pub struct Area {
    start: AtomicUsize,
    end: AtomicUsize,
    written_start: AtomicUsize,
    written_end: AtomicUsize,
}

impl Area {
    const fn new() -> Self {
        Self {
            start: AtomicUsize::new(0),
            end: AtomicUsize::new(0),
            written_start: AtomicUsize::new(usize::MAX),
            written_end: AtomicUsize::new(0),
        }
    }

    /// # Safety
    /// The addresses are a private mapping of ours, and stay so until `disarm`.
    pub unsafe fn watch(&self, addresses: Range<usize>) {
        self.start.store(addresses.start, Relaxed);
        self.end.store(addresses.end, Release);
    }

    /// A page that has been written no longer shows what others write to the segment, in any of its entries.
    #[inline]
    pub fn is_written(&self) -> bool {
        self.written_end.load(Acquire) != 0
    }

    /// Drops the private copies, and protects their pages again.
    ///
    /// # Safety
    /// Nothing that was written is still in use.
    pub unsafe fn restore(&self) {
        if !self.is_written() {
            return;
        }
        let start = self.written_start.load(Relaxed);
        let end = self.written_end.load(Relaxed);
        let address = std::ptr::without_provenance_mut(start);
        // SAFETY: the pages are ours, and the caller has no more use for their contents.
        let is_restored = start < end
            && unsafe {
                libc::mprotect(address, end - start, libc::PROT_READ) == 0
                    && libc::madvise(address, end - start, libc::MADV_DONTNEED) == 0
            };
        if is_restored {
            self.written_start.store(usize::MAX, Relaxed);
            self.written_end.store(0, Release);
        }
    }

    /// Makes the pages that hold these addresses writable. False if they are not ours.
    pub fn unprotect(&self, addresses: Range<usize>) -> bool {
        let all = self.start.load(Relaxed)..self.end.load(Acquire);
        let page_bytes = PAGE_BYTES.load(Relaxed);
        let pages =
            addresses.start & !(page_bytes - 1)..addresses.end.saturating_add(page_bytes - 1) & !(page_bytes - 1);
        let unprotect = |pages: Range<usize>| {
            self.written_start.fetch_min(pages.start, Relaxed);
            self.written_end.fetch_max(pages.end, AcqRel);
            WRITES.fetch_add(1, AcqRel);
            let access = libc::PROT_READ | libc::PROT_WRITE;
            // SAFETY: the pages are a private mapping of ours.
            unsafe { libc::mprotect(std::ptr::without_provenance_mut(pages.start), pages.len(), access) == 0 }
        };
        // Each page that differs from its neighbours counts toward the kernel's limit on mappings.
        all.contains(&addresses.start) && (unprotect(pages) || unprotect(all))
    }
}

/// Changes with each page that is written.
#[inline(always)]
pub fn writes() -> usize {
    WRITES.load(Relaxed)
}

/// For use after `arm`.
#[cfg(php_zts)]
#[inline]
pub fn page_number(address: usize) -> usize {
    address >> PAGE_BYTES.load(Relaxed).trailing_zeros()
}

pub fn page_bytes() -> usize {
    // SAFETY: no preconditions.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE).cast_unsigned() as usize }
}

/// Installs the handler, unless it is there. False if other code has put its own over it: that would pass signals on to
/// ours, which would pass them back.
pub fn arm() -> bool {
    let present = action(None);
    if present.sa_sigaction == handler_address() {
        return true;
    }
    let mut previous = PREVIOUS.lock();
    let is_unknown =
        |previous: &libc::sigaction| ![libc::SIG_DFL, previous.sa_sigaction].contains(&present.sa_sigaction);
    if previous.as_ref().is_some_and(is_unknown) {
        // Another thread may have been first.
        let is_ours = action(None).sa_sigaction == handler_address();
        if !is_ours {
            warnings::add_and_log(DISPLACED);
        }
        return is_ours;
    }
    PAGE_BYTES.store(page_bytes(), Relaxed);
    PREVIOUS_HANDLER.store(present.sa_sigaction, Relaxed);
    PREVIOUS_FLAGS.store(present.sa_flags, Relaxed);
    *previous = Some(present);
    action(Some(&in_place_of(present)));
    true
}

/// With the mask and the flags of a previous handler, the kernel sets up for ours all that it would for that one.
fn in_place_of(previous: libc::sigaction) -> libc::sigaction {
    let mut ours = previous;
    if [libc::SIG_DFL, libc::SIG_IGN].contains(&previous.sa_sigaction) {
        // On the alternate stack if there is one, as Go demands of every handler.
        ours.sa_flags = libc::SA_ONSTACK | libc::SA_RESTART;
    }
    ours.sa_sigaction = handler_address();
    // A write that is ours must not use up a handler that runs once, so `take_previous` does the resetting.
    ours.sa_flags = (ours.sa_flags | libc::SA_SIGINFO) & !libc::SA_RESETHAND;
    ours
}

/// What gets a signal that is not ours.
fn take_previous() -> usize {
    let handler = PREVIOUS_HANDLER.load(Relaxed);
    let runs_once = handler != libc::SIG_IGN && PREVIOUS_FLAGS.load(Relaxed) & libc::SA_RESETHAND != 0;
    if runs_once { PREVIOUS_HANDLER.swap(libc::SIG_DFL, Relaxed) } else { handler }
}

/// Comes before the library is unloaded.
pub fn disarm() {
    if let Some(mut previous) = PREVIOUS.try_lock().and_then(|mut previous| previous.take())
        && action(None).sa_sigaction == handler_address()
    {
        previous.sa_sigaction = PREVIOUS_HANDLER.load(Relaxed);
        action(Some(&previous));
    }
    for area in [&VIEW, &ARENA] {
        area.end.store(0, Release);
    }
}

/// Gives the action that was in force.
fn action(new: Option<&libc::sigaction>) -> libc::sigaction {
    // SAFETY: zeros are a valid action, and `new` is ours or one that was in force before.
    unsafe {
        let mut old = std::mem::zeroed();
        libc::sigaction(libc::SIGSEGV, new.map_or(std::ptr::null(), std::ptr::from_ref), &raw mut old);
        old
    }
}

fn handler_address() -> usize {
    on_fault as *const () as usize
}

/// Uses only atomics and system calls.
unsafe extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    type Plain = unsafe extern "C" fn(c_int);
    type WithInfo = unsafe extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
    // SAFETY: the kernel passes a valid record, which has an address unless a process sent the signal. The previous
    // handler is called as its flags say.
    unsafe {
        let was_sent = (*info).si_code <= 0;
        let errno = *libc::__errno_location();
        let allows = |area: &Area| {
            !was_sent && area.unprotect((*info).si_addr().addr()..(*info).si_addr().addr().saturating_add(1))
        };
        let is_ours = allows(&VIEW) || allows(&ARENA);
        if is_ours && let Some(listener) = LISTENER.get() {
            listener();
        }
        *libc::__errno_location() = errno;
        if is_ours {
            return;
        }
        match take_previous() {
            libc::SIG_IGN if was_sent => {}
            libc::SIG_DFL | libc::SIG_IGN => {
                // A fault happens again on return, so the core dump shows where.
                libc::signal(signal, libc::SIG_DFL);
                if was_sent {
                    libc::raise(signal);
                }
            }
            other if PREVIOUS_FLAGS.load(Relaxed) & libc::SA_SIGINFO != 0 => {
                std::mem::transmute::<usize, WithInfo>(other)(signal, info, context);
            }
            other => std::mem::transmute::<usize, Plain>(other)(signal),
        }
    }
}
