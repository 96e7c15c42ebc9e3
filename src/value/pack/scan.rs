//! Looking through a value without running any of the program's hooks.

use hashbrown::{HashMap, HashSet};

use super::MAX_DEPTH;
use crate::value::layouts::{Layouts, Way};
use crate::zend::{Array, Held, Object, PhpResult, View, Zval, ffi};

/// What a hook leaves out may be a whole application, so the search looks at no more values than these behind hooks.
const MAX_VALUES_BEHIND_HOOKS: usize = 256;

/// Whether PHP's serializer is likely to be needed. Asked before the first hook runs, so that none runs twice.
pub fn needs_serializer(value: &Zval, layouts: &Layouts) -> PhpResult<bool> {
    let mut finite = HashSet::new();
    let is_wanted = |value: &Zval, depth, left: &mut usize| match value.view() {
        _ if depth > MAX_DEPTH => true,
        View::Reference => is_endless(value, &mut finite, depth, left),
        View::Object(object) => match layouts.of(object.class()).way {
            Way::Serializer => !object.class().forbids_serialization(),
            Way::Slots(_) => !object.has_plain_properties(),
            _ => false,
        },
        _ => false,
    };
    Search::new(layouts, MAX_VALUES_BEHIND_HOOKS, is_wanted).finds_in(value)
}

/// Whether `serialize()` would turn a resource into 0. What the program's own hooks do with one is up to them.
pub fn holds_resource(value: &Zval, layouts: &Layouts) -> PhpResult<bool> {
    Search::new(layouts, 0, |value: &Zval, _, _: &mut usize| matches!(value.view(), View::Resource)).finds_in(value)
}

/// Whether an array contains itself by references that nothing else has. No alias ends such a circle: the serializer cuts it.
fn is_endless(slot: &Zval, finite: &mut HashSet<u64>, depth: u32, left: &mut usize) -> bool {
    // SAFETY: no PHP code runs here.
    let value = if slot.reference_count() == Some(1) { unsafe { slot.target() } } else { slot };
    let Some(array) = value.as_array().filter(|_| !finite.contains(&value.payload())) else { return false };
    if !spend(left, array.len()) {
        return false;
    }
    if depth > MAX_DEPTH || array.slots().any(|(_, element)| is_endless(element, finite, depth + 1, left)) {
        return true;
    }
    finite.insert(value.payload());
    false
}

/// False, with nothing spent, if so much is not left.
fn spend(left: &mut usize, count: usize) -> bool {
    left.checked_sub(count).map(|rest| *left = rest).is_some()
}

/// About how many values looking into it takes. A container's hook copies all that it has.
fn values_in(object: &Object, has_built_in_hook: bool) -> PhpResult<usize> {
    let count = has_built_in_hook.then(|| object.class().method("count")).flatten();
    let contents = match count {
        Some(count) if count.is_internal() => {
            let count = count.call(object, &[]).or_else(|thrown| thrown.catch().map(|_| Zval::NULL))?;
            count.as_int().map_or(0, |count| count.cast_unsigned() as usize)
        }
        Some(_) => MAX_VALUES_BEHIND_HOOKS,
        None => 0,
    };
    Ok(1 + object.class().slot_count() + contents)
}

struct Search<'a, F> {
    layouts: &'a Layouts,
    /// Asked of all but scalars and strings, with their depth and how many values it may still look at.
    is_wanted: F,
    /// How many more values it looks at in the objects that have a hook of the program's, and behind those.
    values_left: usize,
    /// What has several owners, by address. Holding it keeps that from being used again.
    seen: HashMap<u64, Held>,
    pending: Vec<Pending>,
}

struct Pending {
    value: Held,
    depth: u32,
    is_behind_hook: bool,
}

impl<'a, F: FnMut(&Zval, u32, &mut usize) -> bool> Search<'a, F> {
    fn new(layouts: &'a Layouts, values_left: usize, is_wanted: F) -> Self {
        Self { layouts, is_wanted, values_left, seen: HashMap::new(), pending: Vec::new() }
    }

    fn finds_in(mut self, root: &Zval) -> PhpResult<bool> {
        let mut is_found = self.meet(root, 0, false);
        while !is_found && let Some(next) = self.pending.pop() {
            is_found = self.look_into(&next)?;
        }
        Ok(is_found)
    }

    #[inline(always)]
    fn meet(&mut self, slot: &Zval, depth: u32, is_behind_hook: bool) -> bool {
        if slot.type_code() < ffi::IS_ARRAY || slot.type_code() == ffi::IS_INDIRECT {
            return false;
        }
        // SAFETY: the value is held before any code runs.
        let value = unsafe { slot.target() };
        let is_reference = !std::ptr::eq(slot, value);
        let mut no_limit = usize::MAX;
        let left = if is_behind_hook { &mut self.values_left } else { &mut no_limit };
        if (self.is_wanted)(slot, depth, left) || (is_reference && (self.is_wanted)(value, depth, left)) {
            return true;
        }
        // An immutable array is not counted, and holds only plain values.
        if value.reference_count().is_none() || value.as_string().is_some() {
            return false;
        }
        let has_one_owner = value.reference_count() == Some(1) && !is_reference;
        if has_one_owner || self.seen.insert(value.payload(), Held::new(value)).is_none() {
            self.pending.push(Pending { value: Held::new(value), depth: depth + 1, is_behind_hook });
        }
        false
    }

    fn meet_elements(&mut self, array: Option<&Array>, depth: u32, is_behind_hook: bool) -> bool {
        let array = array.filter(|array| !is_behind_hook || spend(&mut self.values_left, array.len()));
        array.is_some_and(|array| array.slots().any(|(_, element)| self.meet(element, depth, is_behind_hook)))
    }

    fn look_into(&mut self, next: &Pending) -> PhpResult<bool> {
        let Some(object) = next.value.as_object() else {
            return Ok(self.meet_elements(next.value.as_array(), next.depth, next.is_behind_hook));
        };
        let way = self.layouts.of(object.class()).way;
        let built_in_hook = if let Way::Data(hook) = way { Some(hook).filter(|hook| hook.is_internal()) } else { None };
        let is_behind_hook = next.is_behind_hook || (!matches!(way, Way::Slots(None)) && built_in_hook.is_none());
        if is_behind_hook && !spend(&mut self.values_left, values_in(object, built_in_hook.is_some())?) {
            return Ok(false);
        }
        if let Some(hook) = built_in_hook {
            // SPL's containers show their contents in no other way. One that throws will do so again if it matters.
            let data = hook.call(object, &[]).or_else(|thrown| thrown.catch().map(|_| Zval::NULL))?;
            return Ok(self.meet_elements(data.as_array(), next.depth, is_behind_hook));
        }
        // SAFETY: no PHP code runs before the next round.
        let (slots, table) = unsafe { (object.slots(), object.property_table()) };
        Ok(slots.iter().any(|slot| self.meet(slot, next.depth, is_behind_hook))
            || self.meet_elements(table, next.depth, is_behind_hook))
    }
}
