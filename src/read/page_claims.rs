//! Lending where the threads of a process share one view, so that each would see what another wrote into it.
//!
//! A page is lent to one request of the process at a time, and the others copy: only the first write to a page is
//! trapped, and the handler can look after no other thread's arrays. Once the view is written nothing more is lent, and
//! the last request that has anything in it restores it.

#[cfg(php_zts)]
pub use between_threads::PageClaims;

/// Where a process has one request at a time, the view is all that request's.
#[cfg(not(php_zts))]
pub struct PageClaims;

#[cfg(not(php_zts))]
#[expect(clippy::unused_self, reason = "as between threads")]
impl PageClaims {
    pub const fn new() -> Self {
        Self
    }

    #[inline(always)]
    pub fn claim(&self, _image: *const [u8]) -> bool {
        true
    }

    pub fn return_all(&self, when_unused: impl FnOnce()) {
        when_unused();
    }
}

#[cfg(php_zts)]
mod between_threads {
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

    use crate::read::trap;
    use crate::zend::Scoped;

    /// Pages that fall into one place go together, which only costs a copy.
    const PLACES: usize = 1 << 15;
    const NOBODY: usize = 0;
    /// In place of a count of borrowers.
    const RESTORING: usize = usize::MAX;

    /// By the page's number: the address of the `PageClaims` that has it.
    static HOLDERS: [AtomicUsize; PLACES] = [const { AtomicUsize::new(NOBODY) }; PLACES];
    /// How many requests have a place.
    static BORROWERS: AtomicUsize = AtomicUsize::new(0);

    /// What one request has.
    pub struct PageClaims {
        /// None until it counts among the borrowers.
        places: Scoped<Option<Vec<usize>>>,
    }

    impl PageClaims {
        pub const fn new() -> Self {
            Self { places: Scoped::new(None) }
        }

        /// Whether this request, and no other, may use the image's pages until `return_all`.
        #[inline]
        pub fn claim(&self, image: *const [u8]) -> bool {
            let own = std::ptr::from_ref(self).addr();
            // No other entry has a part in the pages between these.
            let is_ours = [image.addr(), image.addr() + image.len().saturating_sub(1)].into_iter().all(|address| {
                let place = trap::page_number(address) % PLACES;
                match HOLDERS[place].load(Relaxed) {
                    NOBODY => self.take(place, own),
                    holder => holder == own,
                }
            });
            // The last holder may have written since the caller looked.
            is_ours && !trap::VIEW.is_written()
        }

        fn take(&self, place: usize, own: usize) -> bool {
            self.places.with(|places| {
                let join = |count| (count != RESTORING).then(|| count + 1);
                if places.is_none() && BORROWERS.try_update(Acquire, Relaxed, join).is_err() {
                    return false;
                }
                let places = places.get_or_insert_default();
                let is_taken = HOLDERS[place].compare_exchange(NOBODY, own, Acquire, Relaxed).is_ok();
                if is_taken {
                    places.push(place);
                }
                is_taken
            })
        }

        /// Calls `when_unused` if that leaves the view written and with no borrower. None comes meanwhile.
        pub fn return_all(&self, when_unused: impl FnOnce()) {
            let Some(places) = self.places.take() else { return };
            for place in places {
                HOLDERS[place].store(NOBODY, Release);
            }
            if BORROWERS.fetch_sub(1, AcqRel) == 1
                && trap::VIEW.is_written()
                && BORROWERS.compare_exchange(0, RESTORING, Acquire, Relaxed).is_ok()
            {
                when_unused();
                BORROWERS.store(0, Release);
            }
        }
    }
}
