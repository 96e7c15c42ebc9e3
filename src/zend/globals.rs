//! The engine's globals, of which a thread-safe PHP has a set for each thread. Only to be used on a thread that runs PHP.

use super::ffi;

macro_rules! globals {
    ($($name:ident: $type:ident = $variable:ident or $of_this_thread:expr;)*) => {$(
        #[inline(always)]
        pub(super) fn $name() -> *mut ffi::$type {
            #[cfg(not(php_zts))]
            return &raw mut ffi::$variable;
            #[cfg(php_zts)]
            // SAFETY: the engine has given the thread its globals before it calls into a module.
            return unsafe { $of_this_thread };
        }
    )*};
}

globals! {
    executor: zend_executor_globals = executor_globals or ffi::ext_php_rs_executor_globals();
    compiler: zend_compiler_globals = compiler_globals or ffi::ext_php_rs_compiler_globals();
    core: php_core_globals = core_globals or ffi::ext_php_rs_process_globals();
    file: php_file_globals = file_globals or ffi::ext_php_rs_file_globals();
    basic: php_basic_globals = basic_globals or ffi::ext_php_rs_tsrmg_bulk(ffi::basic_globals_id).cast();
}
