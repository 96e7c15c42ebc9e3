//! A command gives the table's address space back once it has started, and maps it again at its first use.
//! With `shm_path` it does not even join the table before that. Most commands never get there, and some run under a limit that the table would use up.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Release};

use parking_lot::Mutex;
use zm_store::Parked;

use super::open::{Failure, Opener};
use crate::settings::Settings;
use crate::zend::runtime;

static WAITING: Mutex<Option<Waiting>> = Mutex::new(None);
static IS_WAITING: AtomicBool = AtomicBool::new(false);

/// What the first use of the table does.
enum Waiting {
    Wake {
        table: Parked,
        then: fn(),
        has_warned: bool,
    },
    Join {
        opener: Box<Opener>,
        then: fn(&Settings),
        has_warned: bool,
    },
    /// There was no room for the table, which only a command that uses it needs to hear.
    Warn(String),
}

/// For the end of a command's start-up. `then` runs once the table is back.
pub fn park(then: fn()) -> bool {
    let Some(table) = super::mapped().and_then(zm_store::Store::parked) else { return false };
    super::publish(Err("the table is not mapped".into()));
    wait(Waiting::Wake { table, then, has_warned: false });
    true
}

/// For a command's start-up. `then` runs once it has joined the table at `shm_path`.
pub fn join_at_first_use(settings: &Settings, then: fn(&Settings)) {
    super::configure(settings);
    let mut opener = Box::new(Opener::new(settings.clone()));
    opener.prepare();
    super::publish(Err("the table is not joined".into()));
    wait(Waiting::Join { opener, then, has_warned: false });
}

/// Has the first use take the table as it is and without a warning, at `path` if there is one. False if it is too late, or there is no path at all.
pub fn only_look(path: Option<PathBuf>) -> bool {
    let mut waiting = WAITING.lock();
    match (waiting.as_mut(), path) {
        (Some(Waiting::Join { opener, has_warned, .. }), path) => {
            opener.only_look(path);
            *has_warned = true;
        }
        (Some(_), Some(path)) => {
            let Some(settings) = super::SETTINGS.lock().clone() else { return false };
            let mut opener = Box::new(Opener::new(Settings { shm_path: Some(path), ..settings }));
            opener.only_look(None);
            *waiting = Some(Waiting::Join { opener, then: |_| {}, has_warned: true });
        }
        _ => return false,
    }
    true
}

/// None unless this command is yet to join the table at `shm_path`.
pub fn describe_unjoined() -> Option<String> {
    match WAITING.lock().as_ref()? {
        Waiting::Join { opener, has_warned: false, .. } => Some(opener.describe()),
        _ => None,
    }
}

pub(super) fn warn_at_first_use(reason: String) {
    wait(Waiting::Warn(reason));
}

fn wait(waiting: Waiting) {
    *WAITING.lock() = Some(waiting);
    IS_WAITING.store(true, Release);
}

pub(super) fn forget() {
    IS_WAITING.store(false, Release);
    if let Some(Waiting::Join { opener, .. }) = WAITING.lock().take() {
        opener.abandon();
    }
}

#[cold]
#[inline(never)]
pub(super) fn note_use() {
    if let Some(warning) = wake(true) {
        runtime::warn_without_handler(&warning);
    }
}

/// As a use would, but says nothing if it fails. For the extension's own work.
pub fn wake_quietly() {
    wake(false);
}

/// Gives the warning that is due, if the caller `warns`. A table that finds no room is tried again at each use.
fn wake(warns: bool) -> Option<String> {
    if !IS_WAITING.load(Acquire) {
        return None;
    }
    let mut waiting = WAITING.lock();
    let (opened, has_warned) = match waiting.as_mut()? {
        Waiting::Warn(_) if !warns => return None,
        Waiting::Warn(reason) => {
            IS_WAITING.store(false, Release);
            return Some(std::mem::take(reason));
        }
        Waiting::Wake { table, has_warned, .. } => {
            (table.wake().map_err(|error| Failure::new(&error, None)), has_warned)
        }
        Waiting::Join { opener, .. } if !opener.is_due() => return None,
        Waiting::Join { opener, has_warned, .. } => (opener.open(runtime::log), has_warned),
    };
    let failure = opened.as_ref().err().map(|failure| failure.reason.clone());
    super::publish(opened.map_err(|failure| failure.reason));
    if failure.is_some() {
        return failure.filter(|_| warns && !std::mem::replace(has_warned, true));
    }
    let woken = waiting.take();
    IS_WAITING.store(false, Release);
    drop(waiting);
    match woken {
        Some(Waiting::Wake { then, .. }) => then(),
        Some(Waiting::Join { opener, then, .. }) => {
            super::deletion::watch();
            opener.settings().inspect(then);
        }
        _ => {}
    }
    None
}
