//! What the running PHP offers besides values and classes.

use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub use super::invoke::call_function;
use super::unwinding::{c_text, check, guarded};
use super::{PhpResult, ffi, globals};

pub fn sapi_name() -> &'static [u8] {
    // SAFETY: the SAPI's name is set before any module starts, and is a static C string.
    unsafe { CStr::from_ptr(ffi::sapi_module.name) }.to_bytes()
}

/// Raises `E_WARNING`, which may run the user's error handler.
pub fn warn(message: &str) -> PhpResult<()> {
    let message = c_text(message);
    // SAFETY: the format takes one C string.
    guarded(|| unsafe { ffi::zend_error(ffi::E_WARNING.cast_signed(), c"zm_cache: %s".as_ptr(), message.as_ptr()) })?;
    check()
}

/// Raises `E_WARNING` as PHP's own functions do, under the name of the one that is running.
#[cold]
pub fn warn_as_function(message: &str) -> PhpResult<()> {
    raise_as_function(ffi::E_WARNING, message)
}

/// As `warn_as_function`, with a fatal error. Always `Err`.
#[cold]
pub fn fail_as_function(message: &str) -> PhpResult<()> {
    raise_as_function(ffi::E_ERROR, message)
}

fn raise_as_function(level: u32, message: &str) -> PhpResult<()> {
    let message = c_text(message);
    // SAFETY: the format takes one C string.
    guarded(|| unsafe {
        ffi::php_error_docref(std::ptr::null(), level.cast_signed(), c"%s".as_ptr(), message.as_ptr());
    })?;
    check()
}

/// The second in which the request began, as in `$_SERVER['REQUEST_TIME']`.
pub fn request_time() -> i64 {
    // SAFETY: no preconditions.
    unsafe { ffi::sapi_get_request_time() as i64 }
}

pub fn warn_at_startup(message: &str) {
    // SAFETY: the format takes one C string, and no user code exists yet.
    unsafe { ffi::zend_error(ffi::E_CORE_WARNING.cast_signed(), c"zm_cache: %s".as_ptr(), c_text(message).as_ptr()) };
}

/// As `warn_at_startup`, in a request. No error handler hears of it, so nothing is thrown.
pub fn warn_without_handler(message: &str) {
    let _ = guarded(|| warn_at_startup(message));
}

/// False on a thread of the extension's own, which must not call the engine.
pub fn is_php_thread() -> bool {
    super::local::is_php_thread()
}

/// Writes to PHP's error log, without running user code.
pub fn log(message: &str) {
    // SAFETY: the message is a C string.
    unsafe { ffi::php_log_err_with_severity(c_text(&format!("zm_cache: {message}")).as_ptr(), libc::LOG_WARNING) };
}

/// Does what the engine does between instructions: runs signal handlers and enforces `max_execution_time`.
/// That limit usually counts processor time, of which a sleeper uses none, so `waited` is held against it too.
pub fn handle_interrupts(waited: Duration) -> PhpResult<()> {
    // SAFETY: the same steps as the engine's own interrupt helper, on its thread. Signal handlers write the flags.
    guarded(|| unsafe {
        let globals = globals::executor();
        let limit = (*globals).timeout_seconds;
        if (&raw const (*globals).timed_out).cast::<bool>().read_volatile()
            || (limit > 0 && waited.as_secs() >= limit.cast_unsigned())
        {
            ffi::zend_timeout();
        }
        let interrupt = (&raw mut (*globals).vm_interrupt).cast::<bool>();
        if interrupt.read_volatile() {
            interrupt.write_volatile(false);
            if let Some(handler) = ffi::zend_interrupt_function {
                handler((*globals).current_execute_data);
            }
        }
    })?;
    check()
}

/// Bytes, or None without a limit.
pub fn memory_limit() -> Option<usize> {
    // SAFETY: the globals are this thread's.
    usize::try_from(unsafe { (*globals::core()).memory_limit }).ok()
}

/// What `memory_limit` still allows, or None without a limit.
pub fn memory_left() -> Option<usize> {
    // SAFETY: no preconditions.
    Some(memory_limit()?.saturating_sub(unsafe { ffi::zend_memory_usage(false) }))
}

/// The class of the method that is running. Empty in a function, and outside a request.
pub fn running_class() -> String {
    // SAFETY: the frame, its function and that one's scope are each null or valid, and only read.
    unsafe {
        let function = (*globals::executor()).current_execute_data.as_ref().and_then(|frame| frame.func.as_ref());
        let scope = function.map(|function| function.common.scope).filter(|scope| !scope.is_null());
        scope.map_or_default(|scope| super::Class::from_raw(scope).name())
    }
}

/// The name of the function or method that is running. Empty outside one.
pub fn running_function() -> String {
    // SAFETY: the frame, its function and that one's name are each null or valid, and only read.
    unsafe {
        let function = (*globals::executor()).current_execute_data.as_ref().and_then(|frame| frame.func.as_ref());
        let name = function.and_then(|function| function.common.function_name.cast::<super::Str>().as_ref());
        name.map_or_default(|name| String::from_utf8_lossy(name.bytes()).into_owned())
    }
}

/// What a script means by a path. A thread-safe PHP keeps each thread's working directory to itself.
pub fn script_path(path: &[u8]) -> PathBuf {
    let path = Path::new(OsStr::from_bytes(path));
    #[cfg(php_zts)]
    if !path.as_os_str().is_empty() {
        let mut buffer = [0; libc::PATH_MAX as usize];
        // SAFETY: the engine gives null, or the buffer with a C string in it.
        if let Some(folder) = unsafe {
            ffi::virtual_getcwd(buffer.as_mut_ptr(), buffer.len()).as_ref().map(|_| CStr::from_ptr(buffer.as_ptr()))
        } {
            return Path::new(OsStr::from_bytes(folder.to_bytes())).join(path);
        }
    }
    path.into()
}

/// Whether `open_basedir` lets scripts use the path.
pub fn may_open(path: &[u8]) -> bool {
    // SAFETY: the path is a C string, and without the warning no user code runs.
    std::ffi::CString::new(path).is_ok_and(|path| unsafe { ffi::php_check_open_basedir_ex(path.as_ptr(), 0) } == 0)
}

/// The names of the request's stream wrappers and filters are the only PHP strings that outlast the extensions' last
/// hook. This releases them earlier.
pub fn forget_stream_names() {
    // SAFETY: each table is null or this request's own, which nothing looks at again before it is destroyed.
    unsafe {
        for table in [(*globals::file()).stream_wrappers, (*globals::file()).stream_filters] {
            if !table.is_null() {
                ffi::zend_hash_clean(table);
            }
        }
    }
}
