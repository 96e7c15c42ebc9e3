//! A command gives the table's address space back once it has started, and maps it again at its first use.
//! Most commands never get there, and some run under a limit that the table would use up.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Release};

use parking_lot::Mutex;
use zm_store::Parked;

use super::open::Failure;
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

pub(super) fn warn_at_first_use(reason: String) {
    wait(Waiting::Warn(reason));
}

fn wait(waiting: Waiting) {
    *WAITING.lock() = Some(waiting);
    IS_WAITING.store(true, Release);
}

pub(super) fn forget() {
    IS_WAITING.store(false, Release);
    WAITING.lock().take();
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
    let (warning, then) = match waiting.as_mut()? {
        Waiting::Warn(_) if !warns => return None,
        Waiting::Warn(reason) => (Some(std::mem::take(reason)), None),
        Waiting::Wake { table, then, has_warned } => match table.wake() {
            Ok(store) => {
                super::publish(Ok(store));
                (None, Some(*then))
            }
            Err(error) => {
                let reason = Failure::new(&error, None).reason;
                super::publish(Err(reason.clone()));
                let is_due = warns && !*has_warned;
                *has_warned |= warns;
                return is_due.then_some(reason);
            }
        },
    };
    *waiting = None;
    IS_WAITING.store(false, Release);
    drop(waiting);
    then.inspect(|then| then());
    warning
}
