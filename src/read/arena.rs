//! Read-only pages of this process's own, in one range of addresses that `trap` watches.

use std::mem::ManuallyDrop;
use std::ops::Range;

use parking_lot::Mutex;
use range_alloc::RangeAllocator;

use super::trap;

/// Only addresses are taken. A copy is up to twice the size of its image, and an old version may still be in use.
const SEGMENTS: usize = 4;
const MIN_BYTES: usize = 256 << 20;
/// Under `ulimit -v` addresses are scarce too.
const ADDRESS_LIMIT_SHARE: u64 = 16;
const UNUSED: libc::c_int = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;

/// Reserved at first need.
static FREE: Mutex<Option<RangeAllocator<usize>>> = Mutex::new(None);

/// Given back when dropped.
pub struct Pages(Range<usize>);

impl Pages {
    /// Writable until `protect`. None if there is no room.
    pub fn new(bytes: usize, segment_bytes: usize) -> Option<Self> {
        let len = bytes.max(1).next_multiple_of(trap::page_bytes());
        let mut free = FREE.lock();
        if free.is_none() {
            *free = Some(RangeAllocator::new(reserve((segment_bytes * SEGMENTS).max(MIN_BYTES))?));
        }
        let pages = Self(free.as_mut()?.allocate_range(len).ok()?);
        drop(free);
        pages.remap(libc::PROT_READ | libc::PROT_WRITE, libc::MAP_POPULATE).then_some(pages)
    }

    pub fn start(&self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(self.0.start)
    }

    pub fn addresses(&self) -> Range<usize> {
        self.0.clone()
    }

    /// Gives back all pages but those that hold one of the `blocks`, which are in order.
    pub fn keep_only(self, blocks: &[Range<usize>]) -> Vec<Self> {
        let all = ManuallyDrop::new(self).0.clone();
        let page_bytes = trap::page_bytes();
        let mut kept = Vec::<Self>::new();
        let give_back = |gap: Range<usize>| {
            if !gap.is_empty() {
                drop(Self(gap));
            }
        };
        for block in blocks.iter().filter(|block| all.contains(&block.start)) {
            let pages = block.start / page_bytes * page_bytes..block.end.next_multiple_of(page_bytes);
            match kept.last_mut() {
                Some(last) if pages.start <= last.0.end => last.0.end = pages.end,
                last => {
                    give_back(last.map_or(all.start, |last| last.0.end)..pages.start);
                    kept.push(Self(pages));
                }
            }
        }
        give_back(kept.last().map_or(all.start, |last| last.0.end)..all.end);
        kept
    }

    pub fn protect(&self) -> bool {
        // SAFETY: the pages are ours.
        unsafe { protect(&self.0) }
    }

    fn remap(&self, access: libc::c_int, flags: libc::c_int) -> bool {
        // SAFETY: the pages are ours, and their contents are not in use.
        unsafe {
            libc::mmap(self.start().cast(), self.0.len(), access, UNUSED | libc::MAP_FIXED | flags, -1, 0)
                != libc::MAP_FAILED
        }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        self.remap(libc::PROT_NONE, 0);
        if let Some(free) = FREE.lock().as_mut() {
            free.free_range(self.0.clone());
        }
    }
}

/// Makes the pages that hold these addresses read-only.
///
/// # Safety
/// They are within the caller's `Pages`.
pub unsafe fn protect(addresses: &Range<usize>) -> bool {
    // SAFETY: the caller's promise.
    unsafe { allow(addresses, libc::PROT_READ) }
}

/// # Safety
/// As for `protect`.
pub unsafe fn unprotect(addresses: &Range<usize>) -> bool {
    // SAFETY: the caller's promise.
    unsafe { allow(addresses, libc::PROT_READ | libc::PROT_WRITE) }
}

unsafe fn allow(addresses: &Range<usize>, access: libc::c_int) -> bool {
    let start = addresses.start - addresses.start % trap::page_bytes();
    // SAFETY: `Pages` are whole pages, so these are all the caller's.
    unsafe { libc::mprotect(std::ptr::without_provenance_mut(start), addresses.end - start, access) == 0 }
}

fn reserve(wanted: usize) -> Option<Range<usize>> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is a valid place for the result, and the kernel picks a range that is not in use.
    unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &raw mut limit);
        let len = wanted.min((limit.rlim_cur / ADDRESS_LIMIT_SHARE) as usize).next_multiple_of(trap::page_bytes());
        let start = libc::mmap(std::ptr::null_mut(), len, libc::PROT_NONE, UNUSED, -1, 0);
        let addresses = (start != libc::MAP_FAILED).then(|| start.expose_provenance()..start.addr() + len)?;
        trap::ARENA.watch(addresses.clone());
        Some(addresses)
    }
}

/// # Safety
/// No `Pages` is left.
pub unsafe fn release() {
    if let Some(free) = FREE.lock().take() {
        let all = free.initial_range();
        // SAFETY: the caller's promise.
        unsafe { libc::munmap(std::ptr::without_provenance_mut(all.start), all.len()) };
    }
}
