//! Lending images where they lie, until the request is over.

use std::cell::Cell;

use hashbrown::HashTable;
use zm_store::{Body, Found, Value, Version};

use super::arena::Pages;
use super::page_claims::PageClaims;
use super::trap;
use crate::table::Membership;
use crate::value::packed::Packed;
use crate::value::stored::tag;
use crate::value::{self, image};
use crate::zend::{Scoped, Zval, per_thread, runtime};

/// A smaller value is copied without a look at `memory_limit`.
const LARGE_BYTES: usize = 64 << 10;
/// A value that would take more than this fraction of what `memory_limit` still allows is too large to copy.
const MEMORY_LEFT_SHARE: usize = 2;

// The signal handler's way to the running request.
per_thread!(static BORROWER: Cell<Option<&'static Lender>> = Cell::new(None));

/// One request's part in lending.
pub struct Lender {
    state: Cell<State>,
    claims: PageClaims,
    /// What it has borrowed, so that reading that again takes no second pin. None of it is counted.
    borrowed: Scoped<HashTable<(Version, Zval)>>,
    /// Those of the images that have arrays, and that are still flagged immutable.
    images: Scoped<Vec<*const [u8]>>,
    /// The images that are too large to copy, and that the table has no room for.
    own_images: Scoped<Vec<Pages>>,
}

#[derive(Clone, Copy)]
enum State {
    NothingBorrowed,
    /// Writes are trapped, and `trap::writes` was this when lending began.
    Armed(usize),
    Unprotected,
}

/// The engine copies an immutable array without counting its elements, and a counted one is about to be put into one.
/// Later writes to the same page will not be trapped, so every array that the request has borrowed stops being immutable.
fn before_a_write() {
    let Some(lender) = BORROWER.get().get() else { return };
    lender.images.try_with(|images| {
        for image in images.drain(..) {
            let addresses = image.addr()..image.addr() + image.len();
            if trap::VIEW.unprotect(addresses.clone()) || trap::ARENA.unprotect(addresses) {
                // SAFETY: the image is pinned or ours, aligned, and now in writable pages of this process's own. Its
                // arrays' heads stay valid for the code that was interrupted.
                image::make_countable(unsafe {
                    std::slice::from_raw_parts_mut(image.cast_mut().cast(), image.len() / 8)
                });
            }
        }
    });
}

impl Lender {
    pub const fn new() -> Self {
        Self {
            state: Cell::new(State::NothingBorrowed),
            claims: PageClaims::new(),
            borrowed: Scoped::new(HashTable::new()),
            images: Scoped::new(Vec::new()),
            own_images: Scoped::new(Vec::new()),
        }
    }

    /// The image of a version, which `find` looks for in the table unless the request has it already.
    #[inline(always)]
    pub fn lend<'s>(
        &'static self,
        membership: &Membership,
        version: Version,
        find: impl FnOnce() -> Option<Found<'s>>,
    ) -> Option<Zval> {
        let is_it = |(other, _): &(Version, Zval)| *other == version;
        if let Some(value) = self.borrowed.with(|all| all.find(version.mixed(), is_it).map(|(_, value)| value.clone()))
        {
            return self.is_protected().then_some(value);
        }
        let found = find()?;
        if !self.is_protected() {
            return None;
        }
        let image = membership.with(|member| member.pin(&found))??;
        if !self.claims.claim(image) {
            return None;
        }
        // SAFETY: the pin keeps the image unchanged for as long as PHP can use the value, and the view has no stale page.
        unsafe { self.borrow(version, found.tag(), image) }
    }

    /// For an entry that is about to be unpacked. Makes its image if it has earned one, or is too large to copy.
    #[inline(always)]
    pub fn lend_new_image(&'static self, membership: &Membership, found: &Found, packed: &Packed) -> Option<Zval> {
        let is_too_large = packed.php_bytes >= LARGE_BYTES
            && runtime::memory_left().is_some_and(|left| packed.php_bytes > left / MEMORY_LEFT_SHARE);
        let is_shared = membership.with(|member| {
            (is_too_large || member.note_copy(found.version())) && member.has_room_for_image(found, packed.php_bytes)
        })?;
        if is_shared || is_too_large {
            self.make_image(membership, found, packed, is_shared, is_too_large)
        } else {
            None
        }
    }

    #[inline(never)]
    fn make_image(
        &'static self,
        membership: &Membership,
        found: &Found,
        packed: &Packed,
        is_shared: bool,
        is_too_large: bool,
    ) -> Option<Zval> {
        if !self.is_protected() {
            return None;
        }
        let words = value::image_of(packed).ok()?;
        let image = Value { tag: tag::IMAGE, body: Body::Image(bytemuck::cast_slice(&words), &[]) };
        if is_shared {
            membership.with(|member| member.add_image(found, image));
        }
        let lent = self.lend(membership, found.version(), || found.image());
        if lent.is_some() || !is_too_large {
            return lent;
        }
        self.lend_own_image(found.version(), words, membership.with(|member| member.store().size())?)
    }

    #[cold]
    fn lend_own_image(&self, version: Version, mut words: Vec<u64>, segment_bytes: usize) -> Option<Zval> {
        let len = size_of_val(words.as_slice());
        // Nothing tells when the program has dropped one, so they stay. Together they take no more than the program may.
        let taken = self.own_images.with(|own| own.iter().map(|pages| pages.addresses().len()).sum::<usize>());
        if taken != 0 && runtime::memory_limit().is_some_and(|limit| taken + len > limit) {
            return None;
        }
        let pages = Pages::new(len, segment_bytes)?;
        let start = pages.start();
        image::rebase(&mut words, start as u64);
        // SAFETY: the pages are ours, writable and long enough.
        unsafe { start.copy_from_nonoverlapping(words.as_ptr().cast(), len) };
        if !pages.protect() {
            return None;
        }
        self.own_images.with(|own| own.push(pages));
        // SAFETY: the pages stay as they are until the request is over.
        unsafe { self.borrow(version, tag::IMAGE, std::ptr::slice_from_raw_parts(start, len)) }
    }

    /// # Safety
    /// The image stays as it is until the request is over.
    #[inline(always)]
    unsafe fn borrow(&self, version: Version, tag: u8, image: *const [u8]) -> Option<Zval> {
        // SAFETY: the caller's promise.
        let value = unsafe { value::in_place(tag, image) }?;
        if tag == tag::IMAGE {
            self.images.with(|images| images.push(image));
        }
        self.borrowed.with(|all| {
            all.insert_unique(version.mixed(), (version, value.clone()), |(version, _)| version.mixed());
        });
        Some(value)
    }

    /// Whether writes are trapped, and none has happened.
    #[inline(always)]
    fn is_protected(&'static self) -> bool {
        if matches!(self.state.get(), State::NothingBorrowed) {
            self.arm();
        }
        matches!(self.state.get(), State::Armed(writes) if writes == trap::writes()) && !trap::VIEW.is_written()
    }

    #[cold]
    fn arm(&'static self) {
        BORROWER.get().set(Some(self));
        trap::LISTENER.get_or_init(|| before_a_write);
        self.state.set(if trap::arm() { State::Armed(trap::writes()) } else { State::Unprotected });
    }

    /// # Safety
    /// No value of the request is used again.
    pub unsafe fn end_request(&self) {
        if !matches!(self.state.replace(State::NothingBorrowed), State::NothingBorrowed) {
            self.borrowed.with(HashTable::clear);
            self.images.with(Vec::clear);
            self.own_images.take();
            // SAFETY: the caller's promise, and no other request has anything in the view.
            self.claims.return_all(|| unsafe { trap::VIEW.restore() });
        }
    }
}
