//! Asking for cache lines before they are needed.

pub(crate) const LINE_BYTES: usize = 64;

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
pub fn to_read<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// As much as a processor can fetch at once. Its own prefetcher takes over from there.
#[inline]
pub fn start_of<T>(items: *const [T]) {
    const MAX_BYTES: usize = 2048;
    for offset in (0..(items.len() * size_of::<T>()).min(MAX_BYTES)).step_by(LINE_BYTES) {
        to_read(items.cast::<T>().wrapping_byte_add(offset));
    }
}
