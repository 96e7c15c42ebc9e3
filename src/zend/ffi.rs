//! The engine's C interface, as the headers of the PHP being built for have it. See `engine.h` and `build.rs`.

#![allow(dead_code, non_camel_case_types, non_upper_case_globals, clippy::pedantic, reason = "generated from C")]

pub use ext_php_rs::ffi::*;

#[cfg(php_zts)]
pub use thread_safe::php_basic_globals;
#[cfg(php_zts)]
use {libc::pthread_t, std::ffi::c_int as ts_rsrc_id};

/// Without a variable of this type, ext-php-rs leaves it out.
#[cfg(php_zts)]
#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks, reason = "generated from C")]
mod thread_safe {
    include!(concat!(env!("OUT_DIR"), "/basic_globals.rs"));
}

include!(concat!(env!("OUT_DIR"), "/engine.rs"));

const _: () = assert!((USING_ZTS != 0) == cfg!(php_zts), "PHP and PHP_CONFIG differ in thread safety");
