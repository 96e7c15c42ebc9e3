//! The walk's part for PHP references (`&`). The packed form has none, so one that comes once is a plain value.
//!
//! One that comes twice is left to PHP's serializer, unless that would call hooks again. Then the walk goes on, and notes
//! where the references lie, so that the serializer's text can be made from what was packed.

use hashbrown::HashMap;

use super::{Purpose, Stop, Unstorable, Walker};
use crate::value::packed::Reference;
use crate::zend::{Held, Zval};

#[derive(Default)]
pub struct References {
    /// Those that something else has too and that lead to no object, by address.
    seen: HashMap<u64, Held>,
    places: Vec<Reference>,
    has_repeat: bool,
}

impl References {
    #[inline]
    pub fn start(&mut self) {
        self.places.clear();
        self.has_repeat = false;
    }

    #[inline]
    pub fn let_go(&mut self) {
        self.seen.clear();
    }

    #[inline]
    pub fn if_repeated(&self) -> Option<&[Reference]> {
        self.has_repeat.then_some(&self.places)
    }

    fn came_before(&mut self, reference: &Zval) -> bool {
        self.seen.insert(reference.payload(), Held::new(reference)).is_some()
    }

    pub fn capacity_bytes(&self) -> usize {
        self.seen.allocation_size() + self.places.capacity() * size_of::<Reference>()
    }
}

impl Walker<'_> {
    pub(super) fn reference(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        // SAFETY: an array or an object is held before any hook runs.
        let target = unsafe { slot.target() };
        match self.purpose {
            Purpose::Any(_) if slot.reference_count() == Some(1) => self.value(target, depth),
            Purpose::Any(_) => self.shared_reference(slot, target, depth),
            // The serializer writes it once too.
            Purpose::Vetting if slot.reference_count() > Some(1) && self.space.references.came_before(slot) => Ok(()),
            Purpose::Plain | Purpose::Vetting => self.look_through(target, depth),
        }
    }

    fn shared_reference(&mut self, slot: &Zval, target: &Zval, depth: u32) -> Result<(), Stop> {
        self.unshareable += 1;
        let references = &mut self.space.references;
        references.places.push(Reference { position: self.space.packer.bytes().len(), id: slot.payload() });
        // `serialize()` makes an alias of an object that has come before, however that came.
        let is_object = target.as_object().is_some();
        let is_repeat = if is_object { self.space.objects.came_before(target) } else { references.came_before(slot) };
        if is_repeat && !self.has_run_hooks() {
            return Err(Stop::Serializer);
        }
        self.space.references.has_repeat |= is_repeat;
        if is_repeat && !is_object { self.value(&Zval::NULL, depth) } else { self.value(target, depth) }
    }

    fn look_through(&mut self, target: &Zval, depth: u32) -> Result<(), Stop> {
        let Some(address) = target.as_array().map(|array| array.raw().addr()) else { return self.value(target, depth) };
        if self.open_references.contains(&address) {
            return self.refuse_unless_vetting(Unstorable::Recursive);
        }
        self.open_references.push(address);
        self.shared_array(target, depth)?;
        self.open_references.pop();
        Ok(())
    }
}
