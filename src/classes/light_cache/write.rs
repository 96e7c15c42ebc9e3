//! What all writes share: checking the key, marking it as persistent, and `$last_error`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use zm_store::{Key, Store};

use super::key;
use crate::errors::invalid_argument;
use crate::persistence::{self, marks};
use crate::space;
use crate::state::{self, Failure, Refusal, Write};
use crate::table::refusals;
use crate::zend::{ClassCell, PhpResult, Zval, runtime};

pub static CLASS: ClassCell = ClassCell::new();
static HAS_TOLD_OF_NO_PATH: AtomicBool = AtomicBool::new(false);

/// Checks the key and runs `work`. A refusal gives false, and its reason goes to `$last_error`.
#[inline(always)]
pub fn write<T: Into<Zval>>(name: &[u8], work: impl FnOnce(&'static Store, &Key) -> Write<T>) -> PhpResult {
    let attempt = || {
        let store = state::store()?;
        key::check(name).map_err(|refusal| state::refuse(space::LIGHT, refusal))?;
        work(store, &store.key(space::LIGHT, name))
    };
    match attempt() {
        Ok(result) => Ok(result.into()),
        Err(Failure::Thrown(thrown)) => Err(thrown),
        Err(Failure::BadValue(cause)) => Err(invalid_argument(cause.to_string())),
        Err(Failure::Refused(refusal)) => {
            if matches!(refusal, Refusal::TableFull(_)) {
                refusals::note("LightCache", refusal);
            }
            Ok(fail(&refusal).into())
        }
    }
}

/// Runs a write, and marks the key if that `is_wanted` afterwards. A refused write leaves no mark.
#[inline(never)]
pub fn marking<T>(
    store: &Store,
    name: &[u8],
    write: impl FnOnce() -> Write<T>,
    is_wanted: impl FnOnce() -> bool,
) -> Write<T> {
    if name == persistence::RESERVED.as_bytes() {
        return Err(state::refuse(space::LIGHT, Refusal::KeyReserved));
    }
    if !HAS_TOLD_OF_NO_PATH.load(Relaxed) && !persistence::has_path(store) {
        HAS_TOLD_OF_NO_PATH.store(true, Relaxed);
        runtime::log(&format!("a value was set as persistent (-2), but will not be saved: {}", persistence::NO_PATH));
    }
    marks::mark_after(store, name, write, |written| written.is_ok() && is_wanted())?
}

/// Sets `$last_error`, and returns false.
#[cold]
pub fn fail(reason: &dyn std::fmt::Display) -> bool {
    CLASS.get().set_static("last_error", reason.to_string());
    false
}
