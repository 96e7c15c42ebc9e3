//! The extension's module entry, and the hooks through which the engine runs it.

use std::ffi::c_int;
use std::panic::catch_unwind;
use std::sync::atomic::Ordering::Relaxed;

use super::module::{TEMPORARY, declare_settings, named_entry, print_info, setting_definition};
use super::signature::{keep, keep_text};
use super::{ffi, globals, local, threads};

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
    zm_store::prepare_for_forks();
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
