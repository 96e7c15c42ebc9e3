//! Adding an image, which a reader does on the side: it waits for no lock, and nothing fails if it cannot.

use super::Store;
use crate::clock::Deadline;
use crate::error::WriteError;
use crate::index::{Form, Value, Version, size_for};
use crate::mutex;
use crate::room::{Janitor, Need};
use crate::space::Space;

impl Store {
    /// Asks for the memory that `Member::note_copy` needs.
    #[inline]
    pub fn prefetch_heat(&self, version: Version) {
        self.room.heat.prefetch(version);
    }

    /// False if there is no room for it just now. True also if it has one, or is no longer there.
    pub(super) fn add_image(&self, version: Version, image: Value) -> bool {
        let need = Need::new(&self.index, Space::IMAGE, size_for(&version.image_name().key(), &image));
        let attempts = || -> Result<bool, WriteError> {
            if self.place_image(version, &image, need, None)? {
                return Ok(true);
            }
            let Some(janitor) = self.room.try_lock(&self.index) else { return Ok(false) };
            Ok(janitor.make_room_for_image(need)? && self.place_image(version, &image, need, Some(&janitor))?)
        };
        mutex::without_waiting(attempts) == Ok(true)
    }

    fn place_image(
        &self,
        version: Version,
        image: &Value,
        need: Need,
        janitor: Option<&Janitor>,
    ) -> Result<bool, WriteError> {
        let name = version.image_name();
        let stripe = self.index.lock_stripe_of(&name.key())?;
        let Some(place) = stripe.place_for_image(version) else { return Ok(true) };
        let heap = self.index.heap().lock()?;
        heap.release(stripe.spare());
        if let Some(janitor) = janitor {
            janitor.release_claim(&heap);
        }
        if !heap.allocate(need.size, need.reserve, stripe.spare()) {
            return Ok(false);
        }
        drop(heap);
        // SAFETY: the spare has just been allocated, with the image's size.
        unsafe { stripe.publish(place, &name.key(), image, Form::new(image, Deadline::NEVER, false), None) };
        Ok(true)
    }
}
