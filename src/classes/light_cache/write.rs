//! What all writes share: checking the key, marking it as persistent, and `$last_error`.

use zm_store::{Key, Space, Store};

use crate::classes::state::{self, Failure, Refusal, Write};
use crate::persistence::{self, MAX_KEY_BYTES, marks};
use crate::zend::{ClassCell, PhpResult, Zval};

pub static CLASS: ClassCell = ClassCell::new();

/// Checks the key and runs `work`. A refusal gives false, and its reason goes to `$last_error`.
#[inline(always)]
pub fn write<T: Into<Zval>>(name: &[u8], work: impl FnOnce(&'static Store, &Key) -> Write<T>) -> PhpResult {
    let attempt = || {
        let store = state::store()?;
        check_key(name).map_err(|refusal| state::refuse(store, refusal))?;
        work(store, &store.key(Space::Light, name))
    };
    match attempt() {
        Ok(result) => Ok(result.into()),
        Err(Failure::Thrown(thrown)) => Err(thrown),
        Err(Failure::Refused(refusal)) => Ok(fail(&refusal).into()),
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
        return Err(state::refuse(store, Refusal::KeyReserved));
    }
    marks::mark_after(store, name, write, |written| written.is_ok() && is_wanted())?
}

/// Sets `$last_error`, and returns false.
#[cold]
pub fn fail(reason: &dyn std::fmt::Display) -> bool {
    CLASS.get().set_static("last_error", reason.to_string());
    false
}

#[inline(always)]
fn check_key(name: &[u8]) -> Result<(), Refusal> {
    if name.len() > MAX_KEY_BYTES {
        return Err(Refusal::KeyTooLong { len: name.len(), limit: MAX_KEY_BYTES });
    }
    if is_plain_ascii(name) || (!name.contains(&0) && str::from_utf8(name).is_ok()) {
        Ok(())
    } else {
        Err(Refusal::KeyNotText)
    }
}

/// Eight bytes at a time: one that is zero or past 127 shows in its top bit, before or after subtracting one.
#[inline(always)]
fn is_plain_ascii(name: &[u8]) -> bool {
    let Some(last) = name.last_chunk() else { return name.iter().all(|byte| (1..128).contains(byte)) };
    let is_plain = |word: u64| (word | word.wrapping_sub(u64::MAX / 255)) & (u64::MAX / 255 * 128) == 0;
    is_plain(u64::from_ne_bytes(*last)) && name.as_chunks().0.iter().all(|&word| is_plain(u64::from_ne_bytes(word)))
}
