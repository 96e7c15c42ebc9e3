//! Random numbers from the kernel.

use crate::error::OpenError;

pub fn number() -> Result<u64, OpenError> {
    let mut number = 0_u64;
    // SAFETY: the buffer is the eight bytes of `number`.
    let filled = unsafe { libc::getrandom((&raw mut number).cast(), 8, 0) };
    if filled == 8 { Ok(number) } else { Err(OpenError::last("get random bytes")) }
}
