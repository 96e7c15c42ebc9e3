//! The walk's part for objects: telling which came before, and choosing the form of each.

use hashbrown::HashMap;

use super::{MAX_DEPTH, Stop, Walker, scan};
use crate::value::dates::{Moment, ZoneName, ZoneRules};
use crate::value::layouts::Way;
use crate::value::packed::{forms, kind};
use crate::zend::{Array, Class, Function, Held, Object, OwnedArray, Zone, Zval, guarded, serializer};

#[derive(Default)]
pub struct Objects {
    /// By number. Holding them keeps their addresses from being used again.
    seen: Vec<Held>,
    /// The numbers of the first so many, by address. An object with one owner cannot have come before, so most values
    /// never need this.
    numbers: HashMap<u64, u64>,
    /// The form of each enum case, by its address.
    cases: HashMap<u64, u64>,
    /// None where such dates have to be stored as any other object.
    zones: HashMap<(Class, Zone), Option<(u64, ZoneRules)>>,
}

impl Objects {
    #[inline]
    pub fn let_go(&mut self, has_run_hooks: bool) {
        if has_run_hooks {
            // A hook may have made a cycle, which the collector has to hear of once it is let go.
            for object in &self.seen {
                drop(Zval::clone(object));
            }
        }
        self.seen.clear();
        self.numbers.clear();
        self.cases.clear();
        self.zones.clear();
    }

    pub fn capacity_bytes(&self) -> usize {
        self.seen.capacity() * size_of::<Held>() + self.numbers.allocation_size()
    }

    pub fn came_before(&mut self, object: &Zval) -> bool {
        self.cases.contains_key(&object.payload()) || self.number_of(object).is_some()
    }

    #[inline(always)]
    fn number_of(&mut self, value: &Zval) -> Option<u64> {
        if value.reference_count() == Some(1) {
            return None;
        }
        for number in self.numbers.len()..self.seen.len() {
            self.numbers.insert(self.seen[number].payload(), number as u64);
        }
        self.numbers.get(&value.payload()).copied()
    }
}

impl Walker<'_> {
    /// The object is the `depth`th level.
    #[inline(never)]
    pub(super) fn object(&mut self, value: &Zval, depth: u32) -> Result<(), Stop> {
        self.has_objects = true;
        self.unshareable += 1;
        let class = value.as_object().expect("the value is an object").class();
        if class.is_enum() {
            return self.case(value);
        }
        if let Some(number) = self.space.objects.number_of(value) {
            self.space.packer.token(kind::SEEN, number);
            return Ok(());
        }
        if depth > MAX_DEPTH {
            return Err(Stop::Serializer);
        }
        self.reach(depth)?;
        let held = Held::new(value);
        let object = held.as_object().expect("the value is an object");
        self.space.objects.seen.push(Held::new(value));
        let met = self.space.classes.meet(class, self.layouts);
        let way = self.space.classes.met[met].layout.way;
        match way {
            Way::Slots(None) if object.has_plain_properties() => self.all_properties(object, met, depth),
            Way::Slots(Some(sleep)) if object.has_plain_properties() => {
                let names = self.call_hook(sleep, object)?;
                self.chosen_properties(object, met, &names, depth)
            }
            Way::Date(hook) if self.date(object, met, hook)? => Ok(()),
            Way::Data(hook) | Way::Date(hook) => self.data(object, met, hook, depth),
            // For a closure and its like, this throws what the whole value would, and calls no hook again.
            _ if class.forbids_serialization() => {
                Err(serializer::serialize(value).map_or_else(Stop::Thrown, |_| Stop::Serializer))
            }
            _ => Err(Stop::Serializer),
        }
    }

    #[inline]
    fn case(&mut self, value: &Zval) -> Result<(), Stop> {
        let form = match self.space.objects.cases.get(&value.payload()) {
            Some(&form) => form,
            None => self.new_case(value)?,
        };
        self.space.packer.token(kind::OBJECT, form);
        Ok(())
    }

    #[cold]
    fn new_case(&mut self, value: &Zval) -> Result<u64, Stop> {
        let object = value.as_object().expect("the value is an object");
        // SAFETY: a case's first property is its name, which never changes.
        let name = unsafe { object.slots() }.first().and_then(Zval::as_bytes).ok_or(Stop::Serializer)?;
        let met = self.space.classes.meet(object.class(), self.layouts);
        let form = self.space.classes.narrowed_form(met, forms::Way::Case, name);
        self.space.objects.cases.insert(value.payload(), form);
        Ok(form)
    }

    #[inline(never)]
    fn data(&mut self, object: &Object, met: usize, hook: Function, depth: u32) -> Result<(), Stop> {
        let mut data = self.call_hook(hook, object)?;
        let array = data.as_array().ok_or(Stop::Serializer)?;
        if hook.is_internal() && array.slots().any(|(_, part)| is_shared_array(part)) {
            data = guarded(|| with_parts_copied(&data))?;
        }
        let form = self.space.classes.usual_form(met, forms::Way::Data);
        self.space.packer.object(form, 0);
        // The object and its data are one level.
        self.array(data.as_array().ok_or(Stop::Serializer)?, depth)
    }

    /// False, with nothing written, for a date that has to be parsed.
    #[inline(never)]
    fn date(&mut self, date: &Object, met: usize, hook: Function) -> Result<bool, Stop> {
        // SAFETY: the table is only counted.
        let has_properties = unsafe { date.property_table() }.is_some_and(|table| table.len() != 0);
        let (Some(moment), Some(zone), false) = (Moment::of(date), date.zone(), has_properties) else {
            return Ok(false);
        };
        let key = (self.space.classes.met[met].class, zone);
        let known = if let Some(known) = self.space.objects.zones.get_mut(&key) {
            known
        } else {
            let name = ZoneName::of(&hook.call(date, &[])?);
            let known = name.map(|name| {
                (self.space.classes.narrowed_form(met, forms::Way::Date, name.bytes()), ZoneRules::of(&name))
            });
            self.space.objects.zones.entry(key).or_insert(known)
        };
        let Some((form, rules)) = known else { return Ok(false) };
        if !rules.is_far_from_a_change(date, moment)? {
            return Ok(false);
        }
        self.space.packer.object(*form, forms::DATE_INTS);
        for int in moment.to_ints() {
            self.space.packer.int(int);
        }
        Ok(true)
    }

    fn call_hook(&mut self, hook: Function, object: &Object) -> Result<Zval, Stop> {
        if let Some(root) = self.unscanned.take_if(|_| !hook.is_internal())
            && scan::needs_serializer(root, self.layouts)?
        {
            return Err(Stop::Serializer);
        }
        Ok(hook.call(object, &[])?)
    }
}

fn is_shared_array(value: &Zval) -> bool {
    value.as_array().is_some() && value.reference_count() > Some(1)
}

/// SPL changes the array that its `__serialize` gave, whoever holds that, and a hook within it could have it do so.
fn with_parts_copied(data: &Zval) -> Zval {
    let mut copy = OwnedArray::new();
    for (key, part) in data.as_array().into_iter().flat_map(Array::slots) {
        match part.as_array().filter(|_| is_shared_array(part)) {
            Some(array) => copy.set(key.name(), OwnedArray::copy_of(array)),
            None => copy.set(key.name(), part.clone()),
        }
    }
    copy.into()
}
