//! PHP's own `serialize()` and `unserialize()`.

use std::mem::offset_of;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::unwinding::{check, guarded};
use super::{Class, PhpResult, Zval, ffi, globals, ini, precision, runtime};

/// Where the setting lies in the globals. That depends on how PHP was compiled (`_REENTRANT`), which its headers do not say.
static MAX_DEPTH_OFFSET: AtomicUsize = AtomicUsize::new(offset_of!(ffi::php_basic_globals, unserialize_max_depth));

pub(super) fn start() {
    // SAFETY: the entry is used at once. Its first argument is that offset.
    if let Some(entry) = unsafe { ini::setting_entry("unserialize_max_depth") } {
        MAX_DEPTH_OFFSET.store(entry.mh_arg1.addr(), Relaxed);
    }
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

/// Finds a class as `unserialize()` does: by the autoloaders, and then by `unserialize_callback_func`.
/// `complains` is about a callback that has not helped.
pub fn load_class(name: &[u8], complains: bool) -> PhpResult<Option<Class>> {
    locked(|| {
        if let Some(class) = Class::load(name)? {
            return Ok(Some(class));
        }
        let callback = ini::setting("unserialize_callback_func");
        if callback.is_empty() {
            return Ok(None);
        }
        Zval::from(callback.as_slice()).call(&[name.into()])?;
        let class = Class::load(name)?;
        if class.is_none() && complains {
            let callback = String::from_utf8_lossy(&callback);
            runtime::warn_as_function(&format!("Function {callback}() hasn't defined the class it was called for"))?;
        }
        Ok(class)
    })
}

/// Floats keep every digit, whatever `serialize_precision` says.
pub fn serialize(value: &Zval) -> PhpResult {
    precision::with_every_digit(|| serialize_as_configured(value))
}

fn serialize_as_configured(value: &Zval) -> PhpResult {
    // SAFETY: the calls that `serialize()` makes. The buffer always has room for its terminator.
    on_its_own(|| unsafe {
        let mut buffer = ffi::smart_str { s: null_mut(), a: 0 };
        let mut state = ffi::php_var_serialize_init();
        ffi::php_var_serialize(&raw mut buffer, value.as_raw(), &raw mut state);
        ffi::php_var_serialize_destroy(state);
        if buffer.s.is_null() {
            return Zval::from("");
        }
        (&raw mut (*buffer.s).val).cast::<u8>().add((*buffer.s).len).write(0);
        Zval::from_string(buffer.s)
    })
}

/// None for anything but a string in the serializer's format.
pub fn unserialize(text: &Zval) -> PhpResult<Option<Zval>> {
    let Some(range) = text.as_bytes().map(<[u8]>::as_ptr_range) else { return Ok(None) };
    let mut value = Zval::NULL;
    // SAFETY: the calls that `unserialize()` makes, on a terminated string. Destroying the state runs `__wakeup`.
    let parsed = on_its_own(|| unsafe {
        let mut cursor = range.start;
        let mut state = ffi::php_var_unserialize_init();
        let parsed = ffi::php_var_unserialize(value.as_raw_mut(), &raw mut cursor, range.end, &raw mut state) != 0;
        ffi::php_var_unserialize_destroy(state);
        parsed
    })?;
    Ok(parsed.then(|| value.dereferenced()))
}
