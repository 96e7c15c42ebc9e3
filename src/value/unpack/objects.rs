//! Making objects, by allocating each and filling its slots.

use std::ops::Range;

use super::classes::Known;
use super::{Failure, Run, Stop};
use crate::value::dates::{Moment, Prototype, ZoneName};
use crate::value::packed::forms::{DYNAMIC, Way};
use crate::value::packed::{Damaged, NEEDS_TEXT, Packed, kind};
use crate::value::stored::Fidelity;
use crate::zend::{Class, Filled, Function, Held, Object, Place, Zval, guarded, serializer};

#[derive(Default)]
pub struct Objects {
    /// By the number of their form.
    plans: Vec<Plan>,
    /// Those of all plans, one after another.
    slots: Vec<Slot>,
    /// By number.
    made: Vec<Held>,
    /// Innermost first.
    hooks: Vec<Hook>,
    /// What slots held before. Freeing that at once could run code, or take away what a later token refers to.
    leftovers: Vec<Zval>,
}

/// A form, with its class found.
struct Plan {
    way: Way,
    fingerprint: u64,
    known: Known,
    slots: Range<usize>,
    zone: Option<ZoneName>,
}

#[derive(Clone, Copy)]
struct Slot {
    number: u32,
    /// The last class that the property's type was found to take.
    takes: Option<Class>,
}

/// The fields are dropped in the order in which PHP lets go of them.
struct Hook {
    function: Function,
    object: Held,
    data: Option<Zval>,
}

impl Objects {
    #[inline(always)]
    pub fn seen(&self, number: u64) -> Result<Zval, Damaged> {
        self.made.get(number as usize).map(|object| Zval::clone(object)).ok_or(Damaged)
    }

    /// None unless the form is that of an enum's case.
    #[inline(always)]
    pub fn case(&self, form: u64) -> Option<Zval> {
        self.plans.get(form as usize)?.known.case.clone()
    }

    pub fn capacity_bytes(&self) -> usize {
        self.plans.capacity() * size_of::<Plan>()
            + self.slots.capacity() * size_of::<Slot>()
            + (self.made.capacity() + self.leftovers.capacity()) * size_of::<Zval>()
            + self.hooks.capacity() * size_of::<Hook>()
    }

    fn wake(&mut self) -> Result<(), Stop> {
        let mut outcome = Ok(());
        // A hook that lets go of an object destroys it there and then, if that has had its own turn.
        for Hook { function, object, data } in self.hooks.drain(..) {
            let target = object.as_object().expect("a hook is for an object");
            outcome = outcome.and_then(|()| function.call(target, data.as_slice()).map(drop));
            if outcome.is_err() {
                // As PHP does for the objects that it could not wake.
                target.skip_destructor();
            }
            drop(object.into_value());
        }
        Ok(outcome?)
    }
}

impl Run<'_> {
    #[inline(never)]
    pub(super) fn graph(&mut self, packed: &Packed, depth: u32, fidelity: Fidelity) -> Result<Zval, Failure> {
        let value = self.plan(packed, depth, fidelity).and_then(|()| Ok(guarded(|| self.owned_value(0))??));
        let objects = &mut self.tables.objects;
        if value.is_err() {
            for object in objects.made.iter().filter_map(|object| object.as_object()) {
                object.skip_destructor();
            }
            objects.hooks.clear();
            // They may have cycles, which the collector has to hear of.
            for object in objects.made.drain(..) {
                drop(object.into_value());
            }
        }
        objects.leftovers.clear();
        objects.made.clear();
        objects.plans.clear();
        objects.slots.clear();
        let value = value?;
        objects.wake()?;
        Ok(value)
    }

    /// Finds every class before any object is made.
    #[inline(always)]
    fn plan(&mut self, packed: &Packed, depth: u32, fidelity: Fidelity) -> Result<(), Failure> {
        let Objects { plans, slots, .. } = &mut self.tables.objects;
        for form in packed.forms() {
            let form = form?;
            let known = self.classes.of(&form, fidelity)?;
            let first = slots.len();
            slots.extend(form.slots().map(|number| Slot { number, takes: None }));
            let is_there = |slot: &Slot| slot.number == DYNAMIC || (slot.number as usize) < known.class.slot_count();
            let suits_its_class = match form.way {
                Way::Slots => slots[first..].iter().all(is_there) && !known.class.is_enum(),
                Way::Table => known.class.is_only_a_table(),
                Way::Data => (known.hook.is_some() || depth == NEEDS_TEXT) && !known.class.is_enum(),
                Way::Case => known.case.is_some(),
                Way::Date => known.class.is_date(),
            };
            if !suits_its_class {
                return Err(Damaged.into());
            }
            let zone = if form.way == Way::Date { Some(ZoneName::from_bytes(form.names()?.1.take()?)) } else { None };
            plans.push(Plan { way: form.way, fingerprint: form.fingerprint, known, slots: first..slots.len(), zone });
        }
        if depth == NEEDS_TEXT || serializer::max_depth().is_some_and(|most| depth > most) {
            return Err(Stop::NeedsText.into());
        }
        Ok(())
    }

    /// The object is the `depth`th level, and no enum's case.
    #[inline(never)]
    pub(super) fn object(&mut self, place: Place, form: u64, depth: u32) -> Result<Filled, Stop> {
        let plan = self.tables.objects.plans.get(form as usize).ok_or(Damaged)?;
        let way = plan.way;
        if way == Way::Date {
            return Ok(place.set(self.date(form as usize)?));
        }
        let Known { class, hook, .. } = plan.known;
        let slots = plan.slots.clone();
        self.reach(depth)?;
        let value = class.instantiate()?;
        let object = value.as_object().expect("an instance is an object");
        self.tables.objects.made.push(Held::new(&value));
        let mut data = None;
        match way {
            Way::Slots => self.fill(object, slots, depth)?,
            Way::Table => self.table(object, depth)?,
            _ => data = Some(Some(self.owned_value(depth)?).filter(|data| data.as_array().is_some()).ok_or(Damaged)?),
        }
        if let Some(function) = hook {
            self.tables.objects.hooks.push(Hook { function, object: Held::new(&value), data });
        }
        Ok(place.set(value))
    }

    #[inline(always)]
    fn fill(&mut self, object: &Object, slots: Range<usize>, depth: u32) -> Result<(), Stop> {
        let slots: *mut [Slot] = &raw mut self.tables.objects.slots[slots];
        for position in 0..slots.len() {
            let slot = slots.cast::<Slot>().wrapping_add(position);
            // SAFETY: the plans' slots stay where they are while values are made.
            let number = unsafe { (*slot).number };
            if number == DYNAMIC {
                self.dynamic_property(object, depth)?;
                continue;
            }
            // SAFETY: `plan` has checked that the class has the slot.
            let place = unsafe { object.place_of_slot(number as usize, |old| self.release_default(old)) };
            self.value(place, depth)?;
            // SAFETY: as above, twice. The type is checked before any code can see the object.
            unsafe {
                let value = object.slots().get_unchecked(number as usize);
                if value.as_object().is_some_and(|inner| Some(inner.class()) != (*slot).takes) {
                    check_type(object, &mut *slot, value)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn release_default(&mut self, old: Zval) {
        if old.reference_count() == Some(1) {
            self.tables.objects.leftovers.push(old);
        } else {
            old.release_quietly();
        }
    }

    #[inline(never)]
    fn dynamic_property(&mut self, object: &Object, depth: u32) -> Result<(), Stop> {
        let name = self.owned_value(depth)?;
        let value = self.owned_value(depth)?;
        if object.add_dynamic(name.as_string().ok_or(Damaged)?, value) { Ok(()) } else { Err(Stop::Damaged) }
    }

    #[inline(never)]
    fn table(&mut self, object: &Object, depth: u32) -> Result<(), Stop> {
        let token = self.input.token()?;
        if !matches!(token.kind, kind::NEW_MAP | kind::MAP | kind::TEMPLATE) {
            return Err(Stop::Damaged);
        }
        let table = Place::value_of(|place| self.array(place, token, depth))?;
        if object.adopt_table(table) { Ok(()) } else { Err(Stop::Damaged) }
    }

    #[inline(never)]
    fn date(&mut self, form: usize) -> Result<Zval, Stop> {
        let moment = Moment::from_ints([self.input.int()?, self.input.int()?, self.input.int()?]);
        let Plan { known, fingerprint, zone, .. } = &mut self.tables.objects.plans[form];
        let zone = zone.as_ref().ok_or(Damaged)?;
        if known.prototype.is_none() {
            known.prototype = Prototype::new(moment.parse(known.class, zone)?);
            self.classes.remember(*fingerprint, known.clone());
        }
        let date = match known.prototype.as_ref().ok_or(Damaged)?.at(moment)? {
            Some(date) => date,
            None => moment.parse(known.class, zone)?,
        };
        self.tables.objects.made.push(Held::new(&date));
        Ok(date)
    }
}

#[inline(never)]
fn check_type(object: &Object, slot: &mut Slot, value: &Zval) -> Result<(), Stop> {
    slot.takes = value.as_object().map(Object::class);
    if object.class().slot_takes(slot.number as usize, value)? { Ok(()) } else { Err(Stop::NeedsText) }
}
