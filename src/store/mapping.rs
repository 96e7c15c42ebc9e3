//! A shared mapping that is unmapped when dropped.

use std::fs::File;
use std::os::fd::{AsRawFd, RawFd};
use std::ptr::NonNull;

use crate::OpenError;

pub(crate) struct Mapping {
    start: NonNull<u8>,
    len: usize,
}

// SAFETY: the memory is made to be shared between processes, so every access to it is synchronized already.
unsafe impl Send for Mapping {}
// SAFETY: as above.
unsafe impl Sync for Mapping {}

impl Mapping {
    /// Zeroed memory, shared with the processes forked from this one.
    pub fn anonymous(len: usize) -> Result<Self, OpenError> {
        Self::map(0, len, libc::MAP_ANONYMOUS, -1)
    }

    /// At `address` if that is free.
    pub fn of_file(file: &File, len: usize, address: usize) -> Result<Self, OpenError> {
        Self::map(address, len, 0, file.as_raw_fd())
    }

    fn map(address: usize, len: usize, flags: libc::c_int, file: RawFd) -> Result<Self, OpenError> {
        let (hint, access) = (std::ptr::without_provenance_mut(address), libc::PROT_READ | libc::PROT_WRITE);
        // SAFETY: without `MAP_FIXED` the kernel picks a range that is not in use.
        let start = unsafe { libc::mmap(hint, len, access, libc::MAP_SHARED | flags, file, 0) };
        match NonNull::new(start.cast()) {
            Some(mapped) if start != libc::MAP_FAILED => Ok(Self { start: mapped, len }),
            _ => Err(OpenError::last("map the shared memory")),
        }
    }

    #[inline]
    pub fn start(&self) -> *mut u8 {
        self.start.as_ptr()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the range is ours, and everything that points into it borrows from its owner.
        unsafe { libc::munmap(self.start().cast(), self.len) };
    }
}
