//! The segment is mapped twice: shared, for the store itself, and as the *view*, for the values that are lent out.
//!
//! The view is private and read-only. It shows what is written to the segment, and nothing written to it can get there.
//! Images hold addresses in the view, so it lies at the same address in every process that lends.

use std::fs::File;
use std::ops::Range;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::fs::MetadataExt;
use std::ptr::NonNull;
use std::sync::Arc;

use super::byte_locks;
use super::memory::Memory;
use crate::error::OpenError;
use crate::units::Bytes;

/// The usual size of a huge page. Mappings start at a multiple of it, so that they can have them.
pub const HUGE_PAGE_BYTES: usize = 2 << 20;
const READ_WRITE: libc::c_int = libc::PROT_READ | libc::PROT_WRITE;

pub struct Mapping {
    shared: Region,
    view: Option<Region>,
    /// Where images assume that the view lies, be it there or not.
    view_address: usize,
    backing: Option<Backing>,
}

/// The file behind a mapping, from which it can be made again.
#[derive(Clone)]
pub struct Backing {
    file: Arc<File>,
    /// Its device and inode.
    identity: Option<(u64, u64)>,
    len: Bytes,
    /// Locks last as long as the descriptor. A mapping does not keep them on a stacked file system such as overlayfs.
    has_locks: bool,
}

impl Backing {
    fn new(file: Arc<File>, len: Bytes, has_locks: bool) -> Self {
        Self { identity: identity_of(&file), file, len, has_locks }
    }

    /// A program may close descriptors that are not its own, and the number may then be another file's.
    fn is_intact(&self) -> bool {
        identity_of(&self.file) == self.identity
    }

    pub fn is_deleted(&self) -> bool {
        self.has_locks
            && self
                .file
                .metadata()
                .is_ok_and(|file| file.nlink() == 0 && Some((file.dev(), file.ino())) == self.identity)
    }

    pub fn has_other_users(&self) -> bool {
        self.has_locks && self.is_intact() && !byte_locks::pids(&self.file).is_empty()
    }

    /// Without a view.
    pub fn map(&self) -> Result<Mapping, OpenError> {
        if !self.is_intact() {
            return Err(OpenError::Refused("the program closed the table's descriptor before its first use".into()));
        }
        let shared = Region::aligned(self.len.0, READ_WRITE, libc::MAP_SHARED, Some(&self.file))?;
        Ok(Mapping { shared, view: None, view_address: 0, backing: Some(self.clone()) })
    }

    pub fn after_fork(&self) {
        if self.has_locks && self.is_intact() {
            byte_locks::show_pid(&self.file);
        }
    }
}

/// Addresses that are unmapped when this is dropped.
struct Region {
    start: NonNull<u8>,
    len: usize,
}

// SAFETY: a region only owns its addresses; `Memory` governs what is done with them.
unsafe impl Send for Region {}
// SAFETY: as above.
unsafe impl Sync for Region {}

impl Mapping {
    /// Zeroed memory, shared with the processes forked from this one. Where no memory file is to be had, it has no view.
    pub fn anonymous(len: Bytes) -> Result<Self, OpenError> {
        let file = memory_file(len);
        let flags = libc::MAP_SHARED | if file.is_some() { 0 } else { libc::MAP_ANONYMOUS };
        let shared = Region::aligned(len.0, READ_WRITE, flags, file.as_ref())?;
        let view = file.as_ref().and_then(|file| Region::aligned(len.0, libc::PROT_READ, VIEW, Some(file)).ok());
        let view_address = view.as_ref().map_or(0, Region::address);
        let backing = file.map(|file| Backing::new(file.into(), len, false));
        Ok(Self { shared, view, view_address, backing })
    }

    /// The view lies at `wish` if that is free.
    pub(super) fn of_file(file: &Arc<File>, len: Bytes, wish: usize) -> Result<Self, OpenError> {
        let mut mapping = Backing::new(file.clone(), len, true).map()?;
        mapping.view = Region::map(wish, len.0, libc::PROT_READ, VIEW, Some(file)).ok();
        mapping.view_address = mapping.view.as_ref().map_or(wish, Region::address);
        Ok(mapping)
    }

    pub fn view_address(&self) -> usize {
        self.view_address
    }

    pub fn drop_view(&mut self) {
        self.view = None;
    }

    pub fn backing(&self) -> Option<&Backing> {
        self.backing.as_ref()
    }

    /// Closes the descriptor, unless it has locks.
    pub fn settle(&mut self) {
        self.backing.take_if(|backing| !backing.has_locks);
    }

    /// # Safety
    /// The result, and all that it gives, is used only while this lives.
    pub unsafe fn memory(&self) -> Memory {
        // SAFETY: the caller's promise.
        unsafe { Memory::new(self.shared.start, Bytes(self.shared.len)) }
    }

    /// Asks the kernel to make the `page`th stretch a huge page, whatever its defaults are. That takes RAM for all of it,
    /// and about a millisecond. False if it has none to give, or is older than Linux 6.1.
    pub fn make_huge(&self, page: usize) -> bool {
        const MADV_POPULATE_READ: libc::c_int = 22;
        const MADV_COLLAPSE: libc::c_int = 25;
        if (page + 1) * HUGE_PAGE_BYTES > self.shared.len {
            return false;
        }
        // SAFETY: the page is part of our mapping, and neither advice changes its contents.
        unsafe {
            let start = self.shared.start.as_ptr().add(page * HUGE_PAGE_BYTES).cast();
            // The kernel passes over a stretch of which nothing is there yet.
            libc::madvise(start, 1, MADV_POPULATE_READ);
            libc::madvise(start, HUGE_PAGE_BYTES, MADV_COLLAPSE) == 0
        }
    }

    pub fn view(&self) -> Option<Range<usize>> {
        self.view.as_ref().map(|view| view.address()..view.address() + view.len)
    }
}

pub(super) fn identity_of(file: &File) -> Option<(u64, u64)> {
    file.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

const VIEW: libc::c_int = libc::MAP_PRIVATE | libc::MAP_NORESERVE;

/// None under a limit on file sizes, which applies to it too and is enforced by a signal.
fn memory_file(len: Bytes) -> Option<File> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is a valid place for the result, the name is a C string, and a new descriptor is ours.
    let file = unsafe {
        libc::getrlimit(libc::RLIMIT_FSIZE, &raw mut limit);
        let descriptor = libc::memfd_create(c"zm_cache".as_ptr(), libc::MFD_CLOEXEC);
        if descriptor < 0 {
            return None;
        }
        File::from_raw_fd(descriptor)
    };
    if limit.rlim_cur < len.0 as u64 {
        return None;
    }
    file.set_len(len.0 as u64).and_then(|()| above_standard_streams(file)).ok()
}

/// In a process that was started without one of the three, what it prints would otherwise go into the table.
pub(super) fn above_standard_streams(file: File) -> std::io::Result<File> {
    // The standard library's duplicates are numbered from 3.
    if file.as_raw_fd() > libc::STDERR_FILENO { Ok(file) } else { file.try_clone() }
}

impl Region {
    fn address(&self) -> usize {
        self.start.as_ptr().expose_provenance()
    }

    /// Starts at a multiple of `HUGE_PAGE_BYTES`, unless another thread takes the place first.
    fn aligned(len: usize, access: libc::c_int, flags: libc::c_int, file: Option<&File>) -> Result<Self, OpenError> {
        let room = Self::map(0, len + 2 * HUGE_PAGE_BYTES, libc::PROT_NONE, VIEW | libc::MAP_ANONYMOUS, None);
        let address = room.map_or(0, |room| room.start.addr().get().next_multiple_of(HUGE_PAGE_BYTES));
        Self::map(address, len, access, flags, file)
    }

    fn map(
        address: usize,
        len: usize,
        access: libc::c_int,
        flags: libc::c_int,
        file: Option<&File>,
    ) -> Result<Self, OpenError> {
        let hint = std::ptr::without_provenance_mut(address);
        // SAFETY: without `MAP_FIXED` the kernel picks a range that is not in use.
        let start = unsafe { libc::mmap(hint, len, access, flags, file.map_or(-1, AsRawFd::as_raw_fd), 0) };
        match NonNull::new(start.cast()) {
            Some(mapped) if start != libc::MAP_FAILED => Ok(Self { start: mapped, len }),
            _ => Err(OpenError::last("map the shared memory")),
        }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: the range is ours, and everything that points into it borrows from its owner.
        unsafe { libc::munmap(self.start.as_ptr().cast(), self.len) };
    }
}
