//! The extension's own memory. A large block is a mapping of its own, which goes back to the system when it is freed.
//!
//! glibc does that too, but only until the first such block is freed. From then on it keeps blocks of that size, up to
//! 64 MB of them, for the whole process: one large value would leave every worker that much larger for good.

use std::alloc::{GlobalAlloc, Layout, System};

/// glibc's own first threshold.
const LARGE_BYTES: usize = 128 << 10;
/// No system has smaller pages.
const PAGE_ALIGNMENT: usize = 4096;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline]
fn is_large(size: usize, layout: Layout) -> bool {
    // `malloc` adds a little of its own.
    size >= LARGE_BYTES - 64 && layout.align() <= PAGE_ALIGNMENT
}

fn or_null(mapping: *mut libc::c_void) -> *mut u8 {
    if mapping == libc::MAP_FAILED { std::ptr::null_mut() } else { mapping.cast() }
}

#[cold]
fn map(size: usize) -> *mut u8 {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: the kernel picks addresses that are not in use.
    or_null(unsafe { libc::mmap(std::ptr::null_mut(), size, access, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0) })
}

// SAFETY: a block's layout tells where it came from, and it goes back there. A mapping is aligned, and starts as zeros.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if is_large(layout.size(), layout) { map(layout.size()) } else { unsafe { System.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if is_large(layout.size(), layout) { map(layout.size()) } else { unsafe { System.alloc_zeroed(layout) } }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up the block, which has this layout.
        unsafe {
            if is_large(layout.size(), layout) {
                libc::munmap(block.cast(), layout.size());
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller's block has this layout, and the new size makes a valid one.
        unsafe {
            match (is_large(layout.size(), layout), is_large(new_size, layout)) {
                (false, false) => System.realloc(block, layout, new_size),
                (true, true) => or_null(libc::mremap(block.cast(), layout.size(), new_size, libc::MREMAP_MAYMOVE)),
                _ => {
                    let new = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
                    if !new.is_null() {
                        new.copy_from_nonoverlapping(block, layout.size().min(new_size));
                        self.dealloc(block, layout);
                    }
                    new
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_as_it_grows_into_a_mapping_and_shrinks_out_of_it() {
        let start: Vec<u8> = (0..=u8::MAX).collect();
        let mut block = start.clone();
        for size in [1000, LARGE_BYTES, 8 * LARGE_BYTES, LARGE_BYTES, 1000] {
            block.resize(size, 1);
            block.shrink_to_fit();
            assert_eq!(block[..start.len()], start);
            assert!(block[start.len()..].iter().all(|&byte| byte == 1));
        }
    }
}
