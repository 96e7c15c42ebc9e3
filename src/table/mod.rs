//! The process's hold on the shared table, from start-up to shutdown. What a request has of it is in `request`.

mod deletion;
pub mod flushed;
mod membership;
mod open;
mod parking;
pub mod refusals;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Acquire, Ordering::Relaxed, Ordering::Release};

pub use membership::Membership;
use open::Opener;
pub use parking::{describe_unjoined, join_at_first_use, only_look, park, wake_quietly};
use parking_lot::Mutex;
use zm_store::Store;

use crate::settings::Settings;
use crate::zend::runtime;

/// The table, or why there is none.
static OWNER: Mutex<Result<Arc<Store>, String>> = Mutex::new(Err(String::new()));
static STORE: AtomicPtr<Store> = AtomicPtr::new(std::ptr::null_mut());
static SETTINGS: Mutex<Option<Settings>> = Mutex::new(None);
/// What it takes to try again, when `shm_path` cannot be used or its file is deleted.
static PENDING: Mutex<Option<Opener>> = Mutex::new(None);
static IS_PENDING: AtomicBool = AtomicBool::new(false);

/// A request that has used the table moves so many more of its pages, at about a millisecond each.
const HUGE_PAGES_PER_REQUEST: usize = 2;
static GROWS_HUGE_PAGES: AtomicBool = AtomicBool::new(false);
static MAY_HAVE_HUGE_PAGES: AtomicBool = AtomicBool::new(false);
static EVICTS_ANY_APCU: AtomicBool = AtomicBool::new(false);

fn configure(settings: &Settings) {
    *SETTINGS.lock() = Some(settings.clone());
    EVICTS_ANY_APCU.store(settings.evicts_any_apcu, Relaxed);
    // A script would pay for them, and be gone before it gained.
    GROWS_HUGE_PAGES.store(settings.huge_pages.unwrap_or(!is_command()), Relaxed);
    MAY_HAVE_HUGE_PAGES.store(settings.huge_pages != Some(false), Relaxed);
}

pub fn open(settings: &Settings) {
    configure(settings);
    let mut opener = Opener::new(settings.clone());
    let mut store = opener.open(runtime::warn_at_startup);
    match &mut store {
        Ok(_) if is_command() => {}
        Ok(store) => store.stay_mapped(),
        Err(failure) if failure.is_out_of_memory && is_command() => parking::warn_at_first_use(failure.reason.clone()),
        Err(failure) => runtime::warn_at_startup(&failure.reason),
    }
    if settings.shm_path.is_some() {
        *PENDING.lock() = Some(opener);
        IS_PENDING.store(store.is_err(), Relaxed);
        deletion::watch();
    }
    publish(store.map_err(|failure| failure.reason));
}

/// Whether other programs can reach the table.
pub fn has_shm_path() -> bool {
    SETTINGS.lock().as_ref().is_some_and(|settings| settings.shm_path.is_some())
}

pub fn is_command() -> bool {
    matches!(runtime::sapi_name(), b"cli" | b"phpdbg")
}

/// For the start of a request. Gives the settings if the process had no table, and has one now.
#[inline]
pub fn try_again() -> Option<Settings> {
    mapped().filter(|store| deletion::has_happened(store)).inspect(|_| give_up());
    if IS_PENDING.load(Relaxed) { open_pending() } else { None }
}

/// As `try_again`, but only if the table's file has been deleted and another is there.
pub fn join_successor() -> Option<Settings> {
    mapped().filter(|store| !is_command() && store.is_deleted())?;
    SETTINGS.try_lock()?.as_ref()?.shm_path.as_ref().filter(|path| path.exists())?;
    give_up();
    try_again()
}

#[cold]
fn open_pending() -> Option<Settings> {
    let mut pending = PENDING.try_lock()?;
    let opener = pending.as_mut().filter(|opener| opener.is_due())?;
    publish(opener.open(runtime::log).map_err(|failure| failure.reason));
    mapped()?;
    parking::forget();
    runtime::log("joined the table at zm_cache.shm_path, which could not be used before");
    IS_PENDING.store(false, Relaxed);
    deletion::watch();
    opener.settings()
}

/// Goes on without the table. It stays mapped, since lent values and this thread's slot point into it.
#[cold]
fn give_up() {
    std::mem::forget(OWNER.lock().clone());
    publish(Err(deletion::REASON.into()));
    // Other threads would keep their slots in the old table.
    IS_PENDING.store(!cfg!(php_zts), Relaxed);
    runtime::log(deletion::REASON);
}

/// For the end of a request that has used the table.
#[inline]
fn tend(store: &Store) {
    store.help_emptying();
    if GROWS_HUGE_PAGES.load(Relaxed) {
        store.grow_huge_pages(HUGE_PAGES_PER_REQUEST);
    }
}

/// For a request that has read so much that it is no script, and may never end.
#[cold]
fn tend_in_long_request(store: &Store) {
    if MAY_HAVE_HUGE_PAGES.load(Relaxed) {
        store.grow_huge_pages(1);
    }
}

/// Whether this process lets its APCu entries without a lifetime be evicted singly.
#[inline]
pub fn evicts_any_apcu() -> bool {
    EVICTS_ANY_APCU.load(Relaxed)
}

fn publish(store: Result<Store, String>) {
    let store = store.map(Arc::new);
    let address = store.as_ref().map_or(std::ptr::null_mut(), |store| Arc::as_ptr(store).cast_mut());
    *OWNER.lock() = store;
    STORE.store(address, Release);
}

/// # Safety
/// No request is running, and nothing that `store` gave is used again.
pub unsafe fn close() {
    STORE.store(std::ptr::null_mut(), Relaxed);
    *OWNER.lock() = Err("PHP is shutting down".into());
    IS_PENDING.store(false, Relaxed);
    PENDING.lock().take();
    SETTINGS.lock().take();
    parking::forget();
}

/// For use during a request.
#[inline(always)]
pub fn store() -> Option<&'static Store> {
    match mapped() {
        Some(store) if !deletion::has_happened(store) => Some(store),
        Some(_) => {
            give_up();
            None
        }
        None => {
            parking::note_use();
            mapped()
        }
    }
}

/// As `store`, but None in a command that has not used the table yet.
#[inline(always)]
pub fn mapped() -> Option<&'static Store> {
    // SAFETY: `OWNER` keeps the store alive until `close`, or until `park`, which comes before any request uses it.
    unsafe { STORE.load(Acquire).as_ref() }
}

/// The table for use at any time and on any thread, or why there is none.
pub fn shared() -> Result<Arc<Store>, String> {
    wake_quietly();
    OWNER.lock().clone()
}
