//! The module entry, its settings and its `phpinfo()` section.

use std::ffi::{c_int, c_void};
use std::panic::catch_unwind;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use super::signature::{keep, keep_text};
use super::unwinding::c_text;
use super::{Scoped, Str, ffi, globals, local, per_thread, threads};

/// This module's number, if it is unloaded when the request ends. 0 is the engine's own.
static TEMPORARY: AtomicI32 = AtomicI32::new(0);
per_thread!(static OVERRIDDEN: Scoped<Vec<String>> = Scoped::new(Vec::new()));

/// The hooks of an extension's life.
pub trait Extension {
    const NAME: &str;
    const VERSION: &str;
    /// Extensions that start before this one, if they are loaded at all.
    const STARTS_AFTER: &[&str];
    /// Names and defaults. They can be set in `php.ini` only.
    const SETTINGS: &[(&str, &str)];

    /// Apache runs this twice, with `stop` in between.
    fn start();
    /// Runs in forked children too, and under Apache perhaps in a signal handler.
    fn stop();
    fn begin_request();
    /// PHP values can still be released. PHP code may yet run afterwards, to write a session for example.
    fn finish_request();
    /// No PHP code runs any more, and no value of the request will be touched again.
    ///
    /// # Safety
    /// That is so.
    unsafe fn after_request();
    /// These three run around each fork by a thread that runs PHP.
    fn before_fork();
    fn in_parent();
    fn in_child();
    fn info() -> Vec<(&'static str, String)>;
}

pub fn entry<E: Extension>() -> *mut ffi::zend_module_entry {
    // SAFETY: the engine is loading the module.
    unsafe { local::adopt_thread() };
    let dependency = |name: &&str| ffi::zend_module_dep {
        name: keep_text(name),
        rel: std::ptr::null(),
        version: std::ptr::null(),
        type_: ffi::MODULE_DEP_OPTIONAL,
    };
    let entry = ffi::zend_module_entry {
        // SAFETY: zeros end a list of dependencies.
        deps: keep(E::STARTS_AFTER.iter().map(dependency).chain([unsafe { std::mem::zeroed() }]).collect()),
        module_startup_func: Some(start::<E>),
        module_shutdown_func: Some(stop::<E>),
        request_startup_func: Some(begin_request::<E>),
        request_shutdown_func: Some(finish_request::<E>),
        post_deactivate_func: Some(after_request::<E>),
        info_func: Some(info::<E>),
        ..named_entry(E::NAME, E::VERSION)
    };
    #[cfg(php_zts)]
    let entry = super::thread_end::watched_by(entry);
    keep(vec![entry]).cast_mut()
}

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
    // SAFETY: the engine passes a valid entry, which still has its old value. Each string is valid or null.
    let [name, old, new] =
        unsafe { [(*entry).name, (*entry).value, value].map(|text| text.cast::<Str>().as_ref().map(Str::bytes)) };
    if stage.cast_unsigned() == ffi::ZEND_INI_STAGE_ACTIVATE && old != new {
        OVERRIDDEN.get().try_with(|names| names.push(String::from_utf8_lossy(name.unwrap_or_default()).into_owned()));
    }
    ffi::SUCCESS
}

fn contain(hook: fn()) -> c_int {
    // SAFETY: the engine is calling a hook. A server may start PHP on one thread, and serve on another.
    unsafe { local::adopt_thread() };
    if catch_unwind(hook).is_ok() { ffi::SUCCESS } else { ffi::FAILURE }
}

extern "C" fn start<E: Extension>(module_type: c_int, module_number: c_int) -> c_int {
    TEMPORARY.store(if module_type == ffi::MODULE_TEMPORARY { module_number } else { 0 }, Relaxed);
    super::serializer::start();
    super::precision::start();
    declare_settings(E::SETTINGS.iter().map(|(name, default)| setting_definition(name, Some(default))), module_number);
    threads::on_fork(E::before_fork, E::in_parent, E::in_child);
    contain(E::start)
}

extern "C" fn stop<E: Extension>(_type: c_int, module_number: c_int) -> c_int {
    let status = contain(E::stop);
    super::Class::forget_provided();
    super::lost_classes::stop();
    // SAFETY: the number is this module's.
    unsafe { ffi::zend_unregister_ini_entries(module_number) };
    status
}

extern "C" fn begin_request<E: Extension>(_type: c_int, _module_number: c_int) -> c_int {
    // After loading a pool file's module, FPM calls this although no request has begun, and none will end.
    // SAFETY: the executor's globals are this thread's.
    if unsafe { (*globals::executor()).active } { contain(E::begin_request) } else { ffi::SUCCESS }
}

extern "C" fn finish_request<E: Extension>(_type: c_int, _module_number: c_int) -> c_int {
    let status = contain(E::finish_request);
    super::unwinding::resume_bailout();
    status
}

extern "C" fn after_request<E: Extension>() -> c_int {
    // SAFETY: the engine calls this once the executor has shut down.
    let status = contain(|| unsafe { E::after_request() });
    if let module_number @ 1.. = TEMPORARY.load(Relaxed) {
        // SAFETY: the executor has shut down, and the engine unloads the module next.
        unsafe { super::Class::free_provided(module_number) };
    }
    status
}

unsafe extern "C" fn info<E: Extension>(module: *mut ffi::zend_module_entry) {
    // SAFETY: the engine passed the module.
    unsafe { print_info(module, catch_unwind(E::info).unwrap_or_default()) };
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
