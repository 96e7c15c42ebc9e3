//! PHP's own regular expressions, with their delimiters and flags.

use super::unwinding::{check, guarded};
use super::{OwnedArray, PhpResult, Str, Zval, ffi};

/// False, after PCRE's warning, for a bad pattern.
pub fn compiles(pattern: &Str) -> PhpResult<bool> {
    compile(pattern).map(|compiled| !compiled.is_null())
}

/// A subject on which PCRE gives up, such as bad UTF-8, is no match.
pub fn matches(pattern: &Str, subject: &[u8]) -> PhpResult<bool> {
    let subjects = Zval::from([subject].into_iter().collect::<OwnedArray>());
    let mut found = Zval::NULL;
    let compiled = compile(pattern)?;
    if !compiled.is_null() {
        // SAFETY: nothing has been compiled since, so the engine's cache still has the pattern.
        guarded(|| unsafe { ffi::php_pcre_grep_impl(compiled, subjects.as_raw(), found.as_raw_mut(), 0) })?;
    }
    Ok(found.as_array().is_some_and(|found| found.len() != 0))
}

fn compile(pattern: &Str) -> PhpResult<*mut ffi::pcre_cache_entry> {
    // SAFETY: the pattern is a valid string.
    let compiled = guarded(|| unsafe { ffi::pcre_get_compiled_regex_cache(pattern.raw()) })?;
    check().map(|()| compiled)
}
