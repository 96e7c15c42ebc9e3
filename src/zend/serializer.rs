//! PHP's own `serialize()` and `unserialize()`.

use std::mem::offset_of;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed};

use super::unwinding::{check, guarded};
use super::{PhpResult, Zval, ffi, globals};

/// No function has this name, so the engine throws when it tries to call it.
static REFUSAL: AtomicPtr<ffi::zend_string> = AtomicPtr::new(null_mut());
/// Where the setting lies in the globals. That depends on how PHP was compiled (`_REENTRANT`), which its headers do not say.
static MAX_DEPTH_OFFSET: AtomicUsize = AtomicUsize::new(offset_of!(ffi::php_basic_globals, unserialize_max_depth));

pub(super) fn start() {
    // SAFETY: the entry is used at once. Its first argument is that offset.
    if let Some(entry) = unsafe { super::ini::setting_entry("unserialize_max_depth") } {
        MAX_DEPTH_OFFSET.store(entry.mh_arg1.addr(), Relaxed);
    }
    REFUSAL.store(Zval::permanent("(the class is missing)").payload() as *mut _, Relaxed);
}

/// Within another (un)serialization, the engine would number our back-references as part of it, unless locked.
fn on_its_own<R>(work: impl FnOnce() -> R) -> PhpResult<R> {
    let globals = globals::basic();
    check()?;
    // SAFETY: the globals are this thread's. The engine resets the lock after a fatal error.
    let result = guarded(|| unsafe {
        let nested = u32::from((*globals).serialize.level != 0 || (*globals).unserialize.level != 0);
        (*globals).serialize_lock += nested;
        let result = work();
        (*globals).serialize_lock -= nested;
        result
    })?;
    check().map(|()| result)
}

/// Runs a hook or an autoloader as the serializer does: a `serialize()` inside it is no part of one that is under way.
#[inline]
pub fn locked<R>(work: impl FnOnce() -> R) -> R {
    let globals = globals::basic();
    // SAFETY: the globals are this thread's. The engine resets the lock after a fatal error.
    unsafe {
        (*globals).serialize_lock += 1;
        let result = work();
        (*globals).serialize_lock = (*globals).serialize_lock.saturating_sub(1);
        result
    }
}

/// `unserialize_max_depth`
#[inline]
pub fn max_depth() -> Option<u32> {
    // SAFETY: the globals are this thread's.
    let depth = unsafe { globals::basic().byte_add(MAX_DEPTH_OFFSET.load(Relaxed)).cast::<i64>().read() };
    u32::try_from(depth).ok().filter(|&depth| depth != 0)
}

/// Within `work`, every `unserialize()` throws for a class that cannot be loaded, instead of making an incomplete object.
pub fn demanding_classes<R>(work: impl FnOnce() -> R) -> R {
    const SETTING: &str = "unserialize_callback_func";
    let globals = globals::core();
    // SAFETY: the globals are this thread's. The setting is read again, since `work` may have changed it.
    unsafe {
        let refusal = as_callback(REFUSAL.load(Relaxed));
        let before = std::ptr::replace(&raw mut (*globals).unserialize_callback_func, refusal);
        let result = work();
        if before != refusal {
            let configured = super::ini::setting_string(SETTING).filter(|name| !name.bytes().is_empty());
            (*globals).unserialize_callback_func = configured.map_or(null_mut(), |name| as_callback(name.raw()));
        }
        result
    }
}

/// A name as the engine keeps `unserialize_callback_func`.
#[cfg(php86)]
fn as_callback(name: *mut ffi::zend_string) -> *mut ffi::zend_string {
    name
}

#[cfg(not(php86))]
fn as_callback(name: *mut ffi::zend_string) -> *mut std::ffi::c_char {
    name.wrapping_byte_add(offset_of!(ffi::zend_string, val)).cast()
}

/// Floats keep every digit, whatever `serialize_precision` says.
pub fn serialize(value: &Zval) -> PhpResult {
    // SAFETY: the globals are this thread's.
    let configured = unsafe { std::ptr::replace(&raw mut (*globals::core()).serialize_precision, -1) };
    // SAFETY: the calls that `serialize()` makes. The buffer always has room for its terminator.
    let text = on_its_own(|| unsafe {
        let (mut buffer, mut state) = (ffi::smart_str { s: null_mut(), a: 0 }, ffi::php_var_serialize_init());
        ffi::php_var_serialize(&raw mut buffer, value.as_raw(), &raw mut state);
        ffi::php_var_serialize_destroy(state);
        if buffer.s.is_null() {
            return Zval::from("");
        }
        (&raw mut (*buffer.s).val).cast::<u8>().add((*buffer.s).len).write(0);
        Zval::from_string(buffer.s)
    });
    // Also after a fatal error: the engine knows of no change, and would leave it to the next request.
    if configured != -1 {
        // SAFETY: as above.
        unsafe { (*globals::core()).serialize_precision = configured };
    }
    text
}

/// None for anything but a string in the serializer's format.
pub fn unserialize(text: &Zval) -> PhpResult<Option<Zval>> {
    let Some(range) = text.as_bytes().map(<[u8]>::as_ptr_range) else { return Ok(None) };
    let mut value = Zval::NULL;
    // SAFETY: the calls that `unserialize()` makes, on a terminated string. Destroying the state runs `__wakeup`.
    let parsed = on_its_own(|| unsafe {
        let (mut cursor, mut state) = (range.start, ffi::php_var_unserialize_init());
        let parsed = ffi::php_var_unserialize(value.as_raw_mut(), &raw mut cursor, range.end, &raw mut state) != 0;
        ffi::php_var_unserialize_destroy(state);
        parsed
    })?;
    Ok(parsed.then(|| value.dereferenced()))
}
