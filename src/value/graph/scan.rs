//! Looking through a value without running any of the program's hooks.

use hashbrown::HashMap;

use super::classes::{Layouts, Way};
use super::program::MAX_DEPTH;
use crate::value::stored::Fidelity;
use crate::zend::{Held, PhpResult, View, Zval, ffi};

/// What a hook leaves out may be a whole application, so the search behind hooks is kept short.
const MAX_OBJECTS_BEHIND_HOOKS: usize = 2000;

/// Whether PHP's serializer is likely to be needed. Asked before the first hook runs, so that none runs twice.
pub fn needs_serializer(value: &Zval, layouts: &Layouts, fidelity: Fidelity) -> PhpResult<bool> {
    any(value, layouts, MAX_OBJECTS_BEHIND_HOOKS, |value, depth| match value.view() {
        _ if depth > MAX_DEPTH => true,
        View::Reference => value.reference_count() != Some(1),
        View::Resource => fidelity == Fidelity::AsPhp,
        View::Object(object) => match layouts.of(object.class()).way {
            Way::Serializer => !object.class().forbids_serialization(),
            Way::Slots(_) => !object.has_plain_properties(),
            _ => false,
        },
        _ => false,
    })
}

/// Whether `serialize()` would turn a resource into 0. What the program's own hooks do with one is up to them.
pub fn holds_resource(value: &Zval, layouts: &Layouts) -> PhpResult<bool> {
    any(value, layouts, 0, |value, _| matches!(value.view(), View::Resource))
}

/// Whether `is_wanted` holds for a value within `root`, given with its depth. Of the objects that have a hook of the
/// program's, or lie behind one, it looks into `objects_left` at most.
fn any(
    root: &Zval,
    layouts: &Layouts,
    mut objects_left: usize,
    is_wanted: impl Fn(&Zval, u32) -> bool,
) -> PhpResult<bool> {
    // Holding what was seen keeps its address from being used again.
    let (mut seen, mut pending) = (HashMap::new(), Vec::new());
    let mut meet = |slot: &Zval, depth, is_behind_hook, pending: &mut Vec<_>| {
        // SAFETY: the value is held before any code runs.
        let value = unsafe { slot.target() };
        // An immutable array is not counted, and holds only plain values.
        let has_parts = value.reference_count().is_some() && value.as_string().is_none();
        if has_parts && seen.insert(value.payload(), Held::new(value)).is_none() {
            pending.push((Held::new(value), depth + 1, is_behind_hook));
        }
        is_wanted(slot, depth) || (!std::ptr::eq(slot, value) && is_wanted(value, depth))
    };
    let mut is_found = meet(root, 0, false, &mut pending);
    while !is_found && let Some((value, depth, mut is_behind_hook)) = pending.pop() {
        let (mut slots, mut table, mut data) = (&[][..], value.as_array(), Zval::NULL);
        if let Some(object) = value.as_object() {
            let way = layouts.of(object.class()).way;
            is_behind_hook |= !matches!(way, Way::Slots(None)) && !matches!(way, Way::Data(hook) if hook.is_internal());
            if is_behind_hook && objects_left == 0 {
                continue;
            }
            objects_left -= usize::from(is_behind_hook);
            match way {
                // SPL's containers show their contents in no other way. One that throws will do so again if it matters.
                Way::Data(hook) if hook.is_internal() => {
                    data = hook.call(object, &[]).or_else(|thrown| thrown.catch().map(|_| Zval::NULL))?;
                }
                // SAFETY: no PHP code runs before the next round.
                _ => (slots, table) = unsafe { (object.slots(), object.property_table()) },
            }
        }
        let elements =
            table.or(data.as_array()).into_iter().flat_map(|table| table.slots().map(|(_, element)| element));
        let mut parts = slots.iter().chain(elements).filter(|inner| inner.type_code() != ffi::IS_INDIRECT);
        is_found = parts.any(|inner| meet(inner, depth, is_behind_hook, &mut pending));
    }
    Ok(is_found)
}
