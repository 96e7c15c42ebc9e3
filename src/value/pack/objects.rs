//! The walk's part for objects: telling which came before, and choosing the form of each.

use hashbrown::HashMap;

use super::properties::Properties;
use super::{MAX_DEPTH, Purpose, Stop, Walker, scan};
use crate::value::dates::{Moment, ZoneName, ZoneRules};
use crate::value::layouts::{self, Layout, Way};
use crate::value::packed::{forms, kind};
use crate::zend::{Array, Class, Function, Held, Object, OwnedArray, Zone, Zval, guarded};

#[derive(Default)]
pub struct Objects {
    pub forms: forms::Writer,
    /// By number. Holding them keeps their addresses from being used again.
    seen: Vec<Held>,
    /// The numbers of the first so many, by address. An object with one owner cannot have come before, so most values
    /// never need this.
    numbers: HashMap<u64, u64>,
    pub(super) classes: Vec<Met>,
    class_positions: HashMap<Class, usize>,
    last_class: usize,
    /// The form of each enum case, by its address.
    cases: HashMap<u64, u64>,
    /// None where such dates have to be stored as any other object.
    zones: HashMap<(Class, Zone), Option<(u64, ZoneRules)>>,
    pub(super) properties: Properties,
}

/// A class of the value.
pub struct Met {
    pub class: Class,
    pub layout: Layout,
    /// The form of its objects that have all their slots, or a table, or data.
    pub usual_form: Option<u64>,
}

impl Objects {
    #[inline]
    pub fn let_go(&mut self, has_run_hooks: bool) {
        if self.forms.is_empty() && self.classes.is_empty() {
            return;
        }
        if has_run_hooks {
            // A hook may have made a cycle, which the collector has to hear of once it is let go.
            self.seen.iter().for_each(|object| drop(Zval::clone(object)));
        }
        self.forms.clear();
        self.properties.clear();
        self.seen.clear();
        self.numbers.clear();
        self.classes.clear();
        self.class_positions.clear();
        self.cases.clear();
        self.zones.clear();
    }

    pub fn capacity_bytes(&self) -> usize {
        self.seen.capacity() * size_of::<Held>()
            + self.numbers.allocation_size()
            + self.forms.capacity_bytes()
            + self.properties.capacity_bytes()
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
        self.object_sightings += 1;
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
        let met = self.meet(class);
        let way = self.space.objects.classes[met].layout.way;
        match way {
            Way::Slots(None) if object.has_plain_properties() => self.all_properties(object, met, depth),
            Way::Slots(Some(sleep)) if object.has_plain_properties() => {
                let names = self.call_hook(sleep, object)?;
                self.chosen_properties(object, met, &names, depth)
            }
            Way::Date(hook) if self.date(object, met, hook)? => Ok(()),
            Way::Data(hook) | Way::Date(hook) => self.data(object, met, hook, depth),
            _ => Err(Stop::Serializer),
        }
    }

    /// The class's position in `classes`. Neighbours are mostly of one class.
    #[inline(always)]
    fn meet(&mut self, class: Class) -> usize {
        let objects = &mut self.space.objects;
        if objects.classes.get(objects.last_class).is_none_or(|last| last.class != class) {
            objects.last_class = *objects.class_positions.entry(class).or_insert(objects.classes.len());
            if objects.last_class == objects.classes.len() {
                let layout = self.layouts.of(class);
                self.needs_text |= layout.needs_text;
                objects.classes.push(Met { class, layout, usual_form: None });
            }
        }
        objects.last_class
    }

    /// For a way whose form names only the class.
    #[inline]
    pub(super) fn usual_form(&mut self, met: usize, way: forms::Way) -> u64 {
        let Objects { classes, forms, .. } = &mut self.space.objects;
        let Met { class, layout, usual_form } = &mut classes[met];
        *usual_form
            .get_or_insert_with(|| forms.add(way, layout.fingerprint, &[], [class.full_name().bytes()].into_iter()))
    }

    fn narrowed_form(&mut self, way: forms::Way, class: Class, name: &[u8]) -> u64 {
        let fingerprint = layouts::narrowed(self.layouts.of(class).fingerprint, name);
        self.space.objects.forms.add(way, fingerprint, &[], [class.full_name().bytes(), name].into_iter())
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
        let form = self.narrowed_form(forms::Way::Case, object.class(), name);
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
        let form = self.usual_form(met, forms::Way::Data);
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
        let key = (self.space.objects.classes[met].class, zone);
        let known = if let Some(known) = self.space.objects.zones.get_mut(&key) {
            known
        } else {
            let name = ZoneName::of(&hook.call(date, &[])?);
            let known =
                name.map(|name| (self.narrowed_form(forms::Way::Date, key.0, name.bytes()), ZoneRules::of(&name)));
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
        if let Purpose::Any(fidelity) = self.purpose
            && let Some(root) = self.unscanned.take_if(|_| !hook.is_internal())
            && scan::needs_serializer(root, self.layouts, fidelity)?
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
