//! The walk's part for objects that are stored by their properties: all of them, or those that `__sleep` names.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::classes::{Classes, Met};
use super::{Stop, Walker, is_digits};
use crate::value::packed::forms::{self, DYNAMIC};
use crate::zend::{Array, ArrayKey, Class, Held, Object, Str, Zval, ffi};

#[derive(Default)]
pub struct Properties {
    /// Those of the open objects that are still to be written, the innermost object's last.
    pending: Vec<Pending>,
    /// The slots of each `SlotsForm`, one after another.
    slots: Vec<u32>,
    forms: HashTable<SlotsForm>,
    hasher: DefaultHashBuilder,
    /// By a class's position: the last array that its `__sleep` gave. It mostly gives the very same one again.
    last_choices: HashMap<usize, (Held, SlotsForm)>,
}

struct Pending {
    slot: u32,
    /// Null unless the slot is `DYNAMIC`.
    name: Held,
    /// None to read the slot when its turn comes.
    value: Option<Held>,
}

#[derive(Clone)]
struct SlotsForm {
    number: u64,
    met: usize,
    slots: Range<usize>,
    hash: u64,
}

impl Properties {
    pub fn clear(&mut self) {
        self.pending.clear();
        self.slots.clear();
        self.forms.clear();
        self.last_choices.clear();
    }

    pub fn capacity_bytes(&self) -> usize {
        self.pending.capacity() * size_of::<Pending>() + self.slots.capacity() * 4 + self.forms.allocation_size()
    }

    #[inline(always)]
    fn add_declared(&mut self, slot: usize, value: Option<Held>) {
        self.pending.push(Pending { slot: slot as u32, name: Held::new(&Zval::NULL), value });
    }

    fn add_dynamic(&mut self, name: &Zval, value: Held) {
        self.pending.push(Pending { slot: DYNAMIC, name: Held::new(name), value: Some(value) });
    }
}

impl Walker<'_> {
    #[inline(always)]
    pub(super) fn all_properties(&mut self, object: &Object, met: usize, depth: u32) -> Result<(), Stop> {
        // SAFETY: neither is used once a hook has run.
        let (slots, table) = unsafe { (object.slots(), object.property_table()) };
        let Met { layout, usual_form, .. } = self.space.classes.met[met];
        if let Some(table) = table.filter(|table| layout.is_only_a_table && has_plain_names(table)) {
            return self.table(&Held::of_array(table), met, depth);
        }
        let is_usual = !layout.is_only_a_table
            && slots.iter().all(|slot| slot.type_code() != ffi::IS_UNDEF)
            && !table.is_some_and(has_dynamic);
        let Some(form) = usual_form.filter(|_| is_usual) else {
            return self.some_properties(object, met, is_usual, depth);
        };
        self.space.packer.object(form, slots.len());
        for slot in 0..slots.len() {
            self.slot(object, slot, depth)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn slot(&mut self, object: &Object, slot: usize, depth: u32) -> Result<(), Stop> {
        // SAFETY: the slot is read afresh, and not used once a hook has run.
        let value = unsafe { &object.slots()[slot] };
        match self.simple(value)? {
            true => Ok(()),
            // A hook has unset it.
            false if value.type_code() == ffi::IS_UNDEF => Err(Stop::Serializer),
            false => self.composite(value, depth),
        }
    }

    #[inline(never)]
    fn table(&mut self, table: &Zval, met: usize, depth: u32) -> Result<(), Stop> {
        let table = table.as_array().expect("the value is an array");
        let form = self.space.classes.usual_form(met, forms::Way::Table);
        self.space.packer.object(form, 0);
        let shape = match self.recent_shape(table, depth) {
            Some(shape) => self.space.packer.known_map(shape),
            None => self.keys(table, depth),
        };
        self.spend(shape.key_bytes)?;
        self.values(table, depth)
    }

    /// For an object that is the first of its class, has dynamic properties, or lacks some of the declared.
    #[inline(never)]
    fn some_properties(&mut self, object: &Object, met: usize, is_usual: bool, depth: u32) -> Result<(), Stop> {
        let properties = &mut self.space.properties;
        let first = properties.pending.len();
        // SAFETY: no PHP code runs in this block.
        let (slots, table) = unsafe { (object.slots(), object.property_table()) };
        for (slot, (name, value)) in object.class().slot_names().zip(slots).enumerate() {
            if name.is_some() && value.type_code() != ffi::IS_UNDEF {
                properties.add_declared(slot, None);
            }
        }
        let is_usual = is_usual && properties.pending.len() - first == slots.len();
        for (name, value) in table.into_iter().flat_map(Array::slots) {
            if value.type_code() != ffi::IS_INDIRECT {
                properties.add_dynamic(&name.into(), hold(value));
            }
        }
        let form = self.space.properties.form_of_pending(&mut self.space.classes, met, first).number;
        if is_usual {
            self.space.classes.met[met].usual_form = Some(form);
        }
        self.pending_properties(object, form, first, depth)
    }

    /// Those that `__sleep` names, as they are now. What PHP would complain of is left to it.
    #[inline(never)]
    pub(super) fn chosen_properties(
        &mut self,
        object: &Object,
        met: usize,
        names: &Zval,
        depth: u32,
    ) -> Result<(), Stop> {
        let properties = &mut self.space.properties;
        let first = properties.pending.len();
        let form = if let Some(form) = properties.choose_as_before(object, met, names) {
            form
        } else {
            let list = names.as_array().ok_or(Stop::Serializer)?;
            properties.choose(object, list)?;
            let form = properties.form_of_pending(&mut self.space.classes, met, first);
            let slots = &properties.slots[form.slots.clone()];
            let has_references = list.slots().any(|(_, name)| name.as_string().is_none());
            if slots.len() == list.len() && !slots.contains(&DYNAMIC) && !has_references {
                properties.last_choices.insert(met, (Held::new(names), form.clone()));
            }
            form.number
        };
        self.pending_properties(object, form, first, depth)
    }

    fn pending_properties(&mut self, object: &Object, form: u64, first: usize, depth: u32) -> Result<(), Stop> {
        let end = self.space.properties.pending.len();
        self.space.packer.object(form, end - first);
        for position in first..end {
            let pending = &mut self.space.properties.pending[position];
            let slot = pending.slot;
            let value = pending.value.take();
            if slot == DYNAMIC {
                let name = Held::new(&pending.name);
                self.needs_text |= !name.as_string().is_some_and(|name| object.class().takes_dynamic(name));
                self.simple(&name)?;
            }
            match value {
                Some(value) => self.held_value(&value, depth)?,
                None => self.slot(object, slot as usize, depth)?,
            }
        }
        self.space.properties.pending.truncate(first);
        Ok(())
    }

    /// Our own reference does not make an array shared.
    #[inline(always)]
    fn held_value(&mut self, value: &Held, depth: u32) -> Result<(), Stop> {
        match value.as_array() {
            Some(array) if value.reference_count().is_some_and(|count| count <= 2) => self.array(array, depth + 1),
            _ => self.value(value, depth),
        }
    }
}

impl Properties {
    /// Gives the form, unless the names or the object are unlike the last of the class.
    #[inline(always)]
    fn choose_as_before(&mut self, object: &Object, met: usize, names: &Zval) -> Option<u64> {
        let Self { pending, slots, last_choices, .. } = self;
        let is_same = |last: &&(Held, _)| names.as_array().is_some() && last.0.payload() == names.payload();
        let (_, form) = last_choices.get(&met).filter(is_same)?;
        let slots = &slots[form.slots.clone()];
        // SAFETY: each value is held at once.
        let (values, table) = unsafe { (object.slots(), object.property_table()) };
        if table.is_some_and(has_dynamic)
            || slots.iter().any(|&slot| values[slot as usize].type_code() == ffi::IS_UNDEF)
        {
            return None;
        }
        for &slot in slots {
            pending.push(Pending {
                slot,
                name: Held::new(&Zval::NULL),
                value: Some(Held::new(&values[slot as usize])),
            });
        }
        Some(form.number)
    }

    fn choose(&mut self, object: &Object, names: &Array) -> Result<(), Stop> {
        let class = object.class();
        // SAFETY: each value is held at once.
        let (values, table) = unsafe { (object.slots(), object.property_table()) };
        let mut places = Vec::with_capacity(names.len());
        for name in names.values() {
            let text = name.as_string().ok_or(Stop::Serializer)?;
            let dynamic =
                table.and_then(|table| table.slot_named(text)).filter(|own| own.type_code() != ffi::IS_INDIRECT);
            if let Some(value) = dynamic {
                places.push(std::ptr::from_ref(value));
                self.add_dynamic(&name, Held::new(value));
                continue;
            }
            let slot = class.slot_named(text.bytes()).ok_or(Stop::Serializer)?;
            if values[slot].type_code() != ffi::IS_UNDEF {
                places.push(&raw const values[slot]);
                self.add_declared(slot, Some(Held::new(&values[slot])));
            } else if !class.is_typed(slot) {
                return Err(Stop::Serializer);
            }
        }
        places.sort_unstable();
        if places.windows(2).any(|pair| pair[0] == pair[1]) { Err(Stop::Serializer) } else { Ok(()) }
    }

    /// The form of the pending properties from `first` on.
    fn form_of_pending(&mut self, classes: &mut Classes, met: usize, first: usize) -> SlotsForm {
        let Self { pending, slots, forms, hasher, .. } = self;
        let start = slots.len();
        slots.extend(pending[first..].iter().map(|property| property.slot));
        let hash = hasher.hash_one((met, &slots[start..]));
        if let Some(form) = forms.find(hash, |form| form.met == met && slots[form.slots.clone()] == slots[start..]) {
            slots.truncate(start);
            return form.clone();
        }
        let Met { class, layout, .. } = &classes.met[met];
        let number =
            classes.forms.add(forms::Way::Slots, layout.fingerprint, &slots[start..], names_of(class, &slots[start..]));
        let form = SlotsForm { number, met, slots: start..slots.len(), hash };
        forms.insert_unique(hash, form.clone(), |form| form.hash);
        form
    }
}

fn names_of<'a>(class: &'a Class, slots: &'a [u32]) -> impl Iterator<Item = &'a [u8]> {
    let names = slots.iter().map(|&slot| class.slot_name(slot as usize).map_or(&[][..], Str::bytes));
    std::iter::once(class.full_name().bytes()).chain(names)
}

/// The declared properties are in an object's table too, as pointers to their slots.
fn has_dynamic(table: &Array) -> bool {
    table.slots().any(|(_, value)| value.type_code() != ffi::IS_INDIRECT)
}

/// Whether `unserialize()` would make just this table of an object's properties, and an array could have the same keys.
#[inline]
fn has_plain_names(table: &Array) -> bool {
    let is_plain = |key| matches!(key, ArrayKey::String(name) if name.bytes().first() != Some(&0)) && !is_digits(key);
    table.len() != 0 && table.slots().all(|(key, _)| is_plain(key))
}

/// Holding a PHP reference that has one owner would make it look like an alias. For those that `__sleep` names, PHP lets it.
#[inline(always)]
fn hold(slot: &Zval) -> Held {
    // SAFETY: the target is held at once.
    Held::new(if slot.reference_count() == Some(1) { unsafe { slot.target() } } else { slot })
}
