//! Making objects, by allocating each and filling its slots.

use std::ops::Range;

use super::classes::Known;
use super::{Run, Stop};
use crate::value::dates::{Moment, Prototype, ZoneName};
use crate::value::packed::forms::{DYNAMIC, Way};
use crate::value::packed::{Damaged, NEEDS_TEXT, Packed, kind};
use crate::value::stored::Fidelity;
use crate::zend::{Class, Function, Held, Object, Zval, guarded, serializer};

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
    pub(super) fn graph(&mut self, packed: &Packed, depth: u32, fidelity: Fidelity) -> Result<Zval, Stop> {
        let value = self.plan(packed, depth, fidelity).and_then(|()| guarded(|| self.value(0))?);
        let objects = &mut self.tables.objects;
        if value.is_err() {
            objects.made.iter().filter_map(|object| object.as_object()).for_each(Object::skip_destructor);
            objects.hooks.clear();
            // They may have cycles, which the collector has to hear of.
            objects.made.drain(..).for_each(|object| drop(object.into_value()));
        }
        objects.leftovers.clear();
        objects.made.clear();
        objects.plans.clear();
        objects.slots.clear();
        let value = value?;
        objects.wake().map(|()| value)
    }

    /// Finds every class before any object is made.
    #[inline(always)]
    fn plan(&mut self, packed: &Packed, depth: u32, fidelity: Fidelity) -> Result<(), Stop> {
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
                Way::Data | Way::Case => true,
                Way::Date => known.class.is_date(),
            };
            if !suits_its_class {
                return Err(Stop::Damaged);
            }
            let zone = if form.way == Way::Date { Some(ZoneName::from_bytes(form.names()?.1.take()?)) } else { None };
            plans.push(Plan { way: form.way, fingerprint: form.fingerprint, known, slots: first..slots.len(), zone });
        }
        if depth == NEEDS_TEXT || serializer::max_depth().is_some_and(|most| depth > most) {
            return Err(Stop::NeedsText);
        }
        Ok(())
    }

    /// The object is the `depth`th level.
    #[inline(never)]
    pub(super) fn object(&mut self, form: u64, depth: u32) -> Result<Zval, Stop> {
        let plan = self.tables.objects.plans.get(form as usize).ok_or(Damaged)?;
        let way = match plan.way {
            Way::Case => return Ok(plan.known.case.clone().ok_or(Damaged)?),
            Way::Date => return self.date(form as usize),
            way => way,
        };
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
            _ => data = Some(self.data(hook.is_some(), depth)?),
        }
        if let Some(function) = hook {
            self.tables.objects.hooks.push(Hook { function, object: Held::new(&value), data });
        }
        Ok(value)
    }

    #[inline(always)]
    fn fill(&mut self, object: &Object, slots: Range<usize>, depth: u32) -> Result<(), Stop> {
        for position in slots {
            let Slot { number, takes } = self.tables.objects.slots[position];
            if number == DYNAMIC {
                self.dynamic_property(object, depth)?;
                continue;
            }
            let value = self.value(depth)?;
            if value.as_object().is_some_and(|inner| Some(inner.class()) != takes) {
                self.check_type(object, position, &value)?;
            }
            let old = object.replace_slot(number as usize, value);
            match old.reference_count() {
                None => std::mem::forget(old),
                Some(1) => self.tables.objects.leftovers.push(old),
                Some(_) => old.release_quietly(),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn check_type(&mut self, object: &Object, position: usize, value: &Zval) -> Result<(), Stop> {
        let slot = &mut self.tables.objects.slots[position];
        slot.takes = value.as_object().map(Object::class);
        if object.class().slot_takes(slot.number as usize, value)? { Ok(()) } else { Err(Stop::NeedsText) }
    }

    #[inline(never)]
    fn dynamic_property(&mut self, object: &Object, depth: u32) -> Result<(), Stop> {
        let name = self.any_value(depth)?;
        let value = self.any_value(depth)?;
        if object.add_dynamic(name.as_string().ok_or(Damaged)?, value) { Ok(()) } else { Err(Stop::Damaged) }
    }

    #[inline(never)]
    fn table(&mut self, object: &Object, depth: u32) -> Result<(), Stop> {
        let token = self.input.token()?;
        let is_map = matches!(token.kind, kind::NEW_MAP | kind::MAP | kind::TEMPLATE);
        if is_map && object.adopt_table(self.array(token, depth)?) { Ok(()) } else { Err(Stop::Damaged) }
    }

    #[inline(never)]
    fn data(&mut self, has_hook: bool, depth: u32) -> Result<Zval, Stop> {
        let data = self.any_value(depth)?;
        if has_hook && data.as_array().is_some() { Ok(data) } else { Err(Stop::Damaged) }
    }

    /// As `value`, for the paths that are too rare for a copy of it.
    #[inline(never)]
    fn any_value(&mut self, depth: u32) -> Result<Zval, Stop> {
        self.value(depth)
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
