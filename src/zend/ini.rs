//! Reading settings.

use super::{Str, ffi, globals};

/// A setting's text. Empty if there is no such setting.
pub fn setting(name: &str) -> Vec<u8> {
    // SAFETY: the text is copied at once.
    unsafe { setting_string(name) }.map_or_default(|value| value.bytes().to_vec())
}

/// Makes a setting that cannot be changed show another text, without a word to its handler.
pub fn show_as(name: &str, text: &str) {
    // SAFETY: the entry is this thread's. Its new value is flagged immutable, so the engine neither counts nor frees it.
    unsafe {
        let entry = ffi::zend_hash_str_find((*globals::executor()).ini_directives, name.as_ptr().cast(), name.len());
        let Some(entry) = entry.as_ref().filter(|_| setting(name) != text.as_bytes()) else { return };
        let string = ffi::ext_php_rs_zend_string_init(text.as_ptr().cast(), text.len(), true);
        ffi::zend_string_hash_func(string);
        (*string).gc.u.type_info |= ffi::GC_IMMUTABLE | ffi::IS_STR_PERMANENT;
        (*entry.value.ptr.cast::<ffi::zend_ini_entry>()).value = string;
    }
}

/// A size as PHP reads one, such as `0x10M`. What it would warn of, it still gives a number for.
pub fn quantity(text: &str) -> i64 {
    let mut complaint = std::ptr::null_mut();
    // SAFETY: the string is persistent, as one must be at start-up. It and the complaint are ours to release.
    unsafe {
        let text = ffi::ext_php_rs_zend_string_init(text.as_ptr().cast(), text.len(), true);
        let number = ffi::zend_ini_parse_quantity(text, &raw mut complaint);
        ffi::ext_php_rs_zend_string_release(text);
        if !complaint.is_null() {
            ffi::ext_php_rs_zend_string_release(complaint);
        }
        number
    }
}

/// As the engine reads a setting that is a number. 0 if there is no such setting.
pub(super) fn number(name: &str) -> i64 {
    // SAFETY: the text ends with a NUL, and is read at once.
    unsafe { setting_string(name).map_or(0, |text| libc::atoll(text.bytes_with_nul().as_ptr().cast())) }
}

/// # Safety
/// The result is used only until the setting changes.
pub(super) unsafe fn setting_string<'a>(name: &str) -> Option<&'a Str> {
    // SAFETY: a setting has a string or null as its value.
    unsafe { setting_entry(name)?.value.cast::<Str>().as_ref() }
}

/// # Safety
/// As for `setting_string`.
pub(super) unsafe fn setting_entry<'a>(name: &str) -> Option<&'a ffi::zend_ini_entry> {
    // SAFETY: the table holds the thread's settings.
    unsafe {
        let found = ffi::zend_hash_str_find((*globals::executor()).ini_directives, name.as_ptr().cast(), name.len());
        found.as_ref()?.value.ptr.cast::<ffi::zend_ini_entry>().as_ref()
    }
}
