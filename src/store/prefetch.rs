//! Asking for cache lines before they are needed.

use crate::Store;
use crate::heap::UNIT;

impl Store {
    /// The lines that a small entry at `at` would take. `at` may be anything.
    #[inline(always)]
    pub(crate) fn prefetch_entry(&self, at: u32, fetch: impl Fn(*const u8)) {
        let start = self.mapping.start().wrapping_add(at as usize * UNIT);
        (0..3).for_each(|line| fetch(start.wrapping_add(line * 64)));
    }
}

#[inline(always)]
pub(crate) fn to_write<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and processors that lack this one take it for a no-op.
    unsafe {
        std::arch::asm!("prefetchw [{}]", in(reg) address.addr(), options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

#[inline(always)]
pub(crate) fn to_read(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
