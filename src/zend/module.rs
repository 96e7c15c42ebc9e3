//! What any module of this library has: an entry, settings and a `phpinfo()` section. And how it was loaded.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use super::signature::{keep, keep_text};
use super::unwinding::c_text;
use super::{Scoped, Str, ffi, per_thread};

/// This module's number, if it is unloaded when the request ends. 0 is the engine's own.
pub(super) static TEMPORARY: AtomicI32 = AtomicI32::new(0);
per_thread!(static OVERRIDDEN: Scoped<Vec<String>> = Scoped::new(Vec::new()));

/// A module that does nothing.
pub(super) fn named_entry(name: &str, version: &str) -> ffi::zend_module_entry {
    // SAFETY: zeros mean "none" in a module entry.
    unsafe {
        ffi::zend_module_entry {
            size: size_of::<ffi::zend_module_entry>() as u16,
            zend_api: ffi::ZEND_MODULE_API_NO,
            zts: ffi::USING_ZTS,
            build_id: ffi::ext_php_rs_php_build_id(),
            name: keep_text(name),
            version: keep_text(version),
            ..std::mem::zeroed()
        }
    }
}

/// A setting that is read at start-up.
pub(super) fn setting_definition(name: &str, default: Option<&str>) -> ffi::zend_ini_entry_def {
    ffi::zend_ini_entry_def {
        name: keep_text(name),
        name_length: name.len() as u16,
        value: default.map_or(std::ptr::null(), keep_text),
        value_length: default.map_or(0, str::len) as u32,
        on_modify: Some(note_override),
        modifiable: ffi::PHP_INI_SYSTEM as u8,
        // SAFETY: zeros mean "none" in a definition.
        ..unsafe { std::mem::zeroed() }
    }
}

pub(super) fn declare_settings(definitions: impl Iterator<Item = ffi::zend_ini_entry_def>, module_number: c_int) {
    // SAFETY: zeros end the list, which is kept for good.
    unsafe { ffi::zend_register_ini_entries(keep(definitions.chain([std::mem::zeroed()]).collect()), module_number) };
}

/// Whether `php.ini` or `-d` gives the setting a value, if only its default.
pub fn is_configured(name: &str) -> bool {
    // SAFETY: the engine only reads the name.
    !unsafe { ffi::cfg_get_entry(name.as_ptr().cast(), name.len()) }.is_null()
}

/// The settings that an FPM pool file or a virtual host has changed since the last call.
#[inline]
pub fn take_overridden_settings() -> Vec<String> {
    OVERRIDDEN.get().take()
}

/// For start-up only. Whether PHP had started before: the module is loaded by `dl()` or by an FPM pool file.
pub fn is_loaded_late() -> bool {
    // SAFETY: no preconditions.
    !unsafe { ffi::php_during_module_startup() }
}

/// Whether the module is unloaded when the request ends.
pub(super) fn is_temporary() -> bool {
    TEMPORARY.load(Relaxed) != 0
}

unsafe extern "C" fn note_override(
    entry: *mut ffi::zend_ini_entry,
    value: *mut ffi::zend_string,
    _: *mut c_void,
    _: *mut c_void,
    _: *mut c_void,
    stage: c_int,
) -> c_int {
    // SAFETY: the engine passes a valid entry, which still has its old value.
    let entry = unsafe { &*entry };
    // SAFETY: each of the engine's strings is valid or null.
    let bytes = |text: *mut ffi::zend_string| unsafe { text.cast::<Str>().as_ref() }.map(Str::bytes);
    if stage.cast_unsigned() == ffi::ZEND_INI_STAGE_ACTIVATE && bytes(entry.value) != bytes(value) {
        let name = bytes(entry.name);
        OVERRIDDEN.get().try_with(|names| names.push(String::from_utf8_lossy(name.unwrap_or_default()).into_owned()));
    }
    ffi::SUCCESS
}

/// # Safety
/// The engine is asking `module` for its section of `phpinfo()`.
pub(super) unsafe fn print_info(module: *mut ffi::zend_module_entry, rows: Vec<(&str, String)>) {
    // SAFETY: each row has the two C strings that its count announces, and the module is valid.
    unsafe {
        ffi::php_info_print_table_start();
        for (name, value) in rows {
            ffi::php_info_print_table_row(2, c_text(name).as_ptr(), c_text(&value).as_ptr());
        }
        ffi::php_info_print_table_end();
        ffi::display_ini_entries(module);
    }
}
