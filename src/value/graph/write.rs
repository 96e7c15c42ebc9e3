//! A value with objects to a graph. Hooks run meanwhile, and can change or free anything that the walk does not hold.

use hashbrown::HashMap;

use super::classes::{self, Layout, Layouts, Way};
use super::dates::Moment;
use super::program::{DYNAMIC, MAX_DEPTH, NEEDS_TEXT, Op};
use super::scan;
use crate::value::arrays::{Unstorable, Workspace};
use crate::value::image::Element;
use crate::value::stored::Fidelity;
use crate::zend::{Array, ArrayKey, Class, Function, Held, Object, Str, Thrown, View, Zval, ffi};

/// A string needs a hash, but the program is never an array's key.
const PROGRAM_HASH: u64 = 1 << 63;

/// Why no graph was made.
pub enum Stop {
    Thrown(Thrown),
    Refused(Unstorable),
    /// Only PHP's serializer can store the value as it is.
    Serializer,
}

impl From<Thrown> for Stop {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl From<Unstorable> for Stop {
    fn from(unstorable: Unstorable) -> Self {
        Self::Refused(unstorable)
    }
}

struct Writer<'a> {
    space: &'a mut Workspace,
    layouts: &'a Layouts,
    fidelity: Fidelity,
    /// The whole value, until it has been scanned.
    unscanned: Option<&'a Zval>,
    words: Vec<u32>,
    constants: Vec<Element>,
    /// For each class: its fingerprint and its names.
    classes: Vec<(u64, Element)>,
    class_numbers: HashMap<u64, u32>,
    last_class: Option<(Class, Layout)>,
    /// What stands for each object that has been met, by address. Holding them keeps those from being used again.
    seen: HashMap<u64, (Op, Held)>,
    objects: u32,
    needs_text: bool,
    /// Arrays that share their parts are searched for objects again and again, but not without end.
    steps_left: usize,
}

/// Leaves the graph in the workspace, which has just been started.
pub fn write(space: &mut Workspace, layouts: &Layouts, value: &Zval, fidelity: Fidelity) -> Result<(), Stop> {
    let mut parts = space.builder.open_array(3, true, 3);
    let mut writer = Writer {
        steps_left: space.weight_left(),
        space,
        layouts,
        fidelity,
        unscanned: Some(value),
        words: Vec::with_capacity(512),
        constants: Vec::with_capacity(256),
        classes: Vec::new(),
        class_numbers: HashMap::new(),
        last_class: None,
        seen: HashMap::with_capacity(28),
        objects: 0,
        needs_text: false,
    };
    let outcome = writer.value(value, 0);
    if writer.unscanned.is_none() {
        // A hook may have made a cycle, which the collector has to hear of once it is let go.
        writer.seen.values().for_each(|(_, object)| drop(Zval::clone(object)));
    }
    outcome?;
    let Writer { space, mut words, constants, classes, needs_text, .. } = writer;
    if space.deepest() > MAX_DEPTH {
        return Err(Stop::Serializer);
    }
    let head = [if needs_text { NEEDS_TEXT } else { space.deepest() }, classes.len() as u32];
    words.splice(
        ..0,
        head.into_iter()
            .chain(classes.iter().flat_map(|class| bytemuck::cast::<u64, [u32; 2]>(class.0)))
            .collect::<Vec<_>>(),
    );
    let (builder, names) = (&mut space.builder, classes.iter().map(|class| class.1).collect::<Vec<_>>());
    let program = builder.string(bytemuck::cast_slice(&words), PROGRAM_HASH);
    let all = [program.into(), builder.list(&constants), builder.list(&names)];
    for part in all {
        builder.put_at_int(&mut parts, 0, part);
    }
    Ok(())
}

/// What a slot holds, unless that is a PHP reference which something else has too.
///
/// # Safety
/// The result is used only until PHP code runs.
#[inline]
unsafe fn unshared(slot: &Zval) -> Result<&Zval, Stop> {
    match slot.view() {
        View::Reference if slot.reference_count() != Some(1) => Err(Stop::Serializer),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { slot.target() }),
    }
}

impl Writer<'_> {
    /// `slot` lies in `depth` arrays and objects. It is not looked at once a hook has run.
    fn value(&mut self, slot: &Zval, depth: u32) -> Result<(), Stop> {
        // SAFETY: what is needed for longer is held first.
        let value = unsafe { unshared(slot) }?;
        if self.is_plain(value, depth)? {
            self.words.push(Op::Constant(0).word());
            return self.constant(value, depth);
        }
        self.composite(value, depth)
    }

    /// As `value`, for what lies in an object's slot.
    #[inline(always)]
    fn property(&mut self, number: u32, slot: &Zval, depth: u32) -> Result<(), Stop> {
        // SAFETY: as above.
        let value = unsafe { unshared(slot) }?;
        if self.is_plain(value, depth)? {
            self.words.push(Op::Constant(number).word());
            return self.constant(value, depth);
        }
        self.words.push(Op::Slot(number).word());
        self.composite(value, depth)
    }

    /// An object, or an array with one in it.
    #[inline(always)]
    fn composite(&mut self, value: &Zval, depth: u32) -> Result<(), Stop> {
        self.space.reach(depth + 1).or(Err(Stop::Serializer))?;
        match value.view() {
            _ if depth >= MAX_DEPTH => Err(Stop::Serializer),
            View::Array(array) => self.mixed_array(array, depth + 1),
            _ => self.object(value, depth + 1),
        }
    }

    #[inline(always)]
    fn constant(&mut self, value: &Zval, depth: u32) -> Result<(), Stop> {
        let element = self.space.element(value, depth)?;
        self.constants.push(element);
        Ok(())
    }

    /// Whether there is no object in it.
    #[inline(always)]
    fn is_plain(&mut self, value: &Zval, depth: u32) -> Result<bool, Stop> {
        match value.view() {
            View::Object(_) => Ok(false),
            // Some built-in hooks give the object's own table of properties.
            View::Resource if value.type_code() == ffi::IS_INDIRECT => Err(Stop::Serializer),
            View::Resource => Err(Unstorable::Resource.into()),
            View::Array(array) if value.reference_count().is_some() => self.is_plain_array(array, depth),
            _ => Ok(true),
        }
    }

    fn is_plain_array(&mut self, array: &Array, depth: u32) -> Result<bool, Stop> {
        self.steps_left = self.steps_left.checked_sub(array.len()).ok_or(Unstorable::TooHeavy)?;
        if depth >= MAX_DEPTH {
            return Err(Stop::Serializer);
        }
        for (_, slot) in array.slots().filter(|(_, slot)| slot.type_code() >= ffi::IS_ARRAY) {
            // SAFETY: no PHP code runs here.
            if !self.is_plain(unsafe { unshared(slot) }?, depth + 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An array with objects in it. Its constant has null in their places.
    fn mixed_array(&mut self, array: &Array, depth: u32) -> Result<(), Stop> {
        let mut template = self.space.open(array, depth)?;
        // All of it is read before any hook runs: SPL changes the array that its `__serialize` gave, whoever holds that.
        let mut composites = Vec::with_capacity(array.len());
        for ((key, slot), position) in array.slots().zip(0..) {
            // SAFETY: no PHP code runs in this loop.
            let value = unsafe { unshared(slot) }?;
            let element = if self.is_plain(value, depth)? {
                self.space.element(value, depth)?
            } else {
                composites.push((position, Held::new(value)));
                Element::NULL
            };
            self.space.put(&mut template, key, element)?;
        }
        self.words.push(Op::Array(composites.len() as u32).word());
        self.constants.push(template.into());
        for (position, value) in &composites {
            self.words.push(*position);
            self.composite(value, depth)?;
        }
        Ok(())
    }

    fn object(&mut self, value: &Zval, depth: u32) -> Result<(), Stop> {
        if let Some((op, _)) = self.seen.get(&value.payload()) {
            self.words.push(op.word());
            return Ok(());
        }
        let held = Held::new(value);
        let object = held.as_object().expect("the value is an object");
        let (class, layout) = (object.class(), self.layout_of(object.class()));
        self.needs_text |= layout.needs_text;
        if let Way::Case = layout.way {
            // SAFETY: a case's first property is its name, which never changes.
            let name = unsafe { object.slots() }.first().and_then(Zval::as_string).ok_or(Stop::Serializer)?;
            let op = Op::Case(self.narrowed_class(class, layout, name.bytes())?);
            self.words.push(op.word());
            self.seen.insert(held.payload(), (op, held));
            return Ok(());
        }
        self.seen.insert(held.payload(), (Op::Seen(self.objects), Held::new(value)));
        self.objects += 1;
        match layout.way {
            Way::Slots(sleep) if object.has_plain_properties() => {
                let number =
                    self.class_number(layout.fingerprint, class, class.slot_names().map(|name| name.map(Str::bytes)))?;
                self.words.extend([Op::Object(number).word(), 0]);
                let count_at = self.words.len() - 1;
                self.words[count_at] = match sleep {
                    Some(hook) => self.chosen_properties(object, hook, depth),
                    None => self.all_properties(object, depth),
                }?;
                Ok(())
            }
            Way::Data(hook) | Way::Date(hook) => self.data(&held, layout, hook, depth),
            _ => Err(Stop::Serializer),
        }
    }

    /// Gives their number.
    fn all_properties(&mut self, object: &Object, depth: u32) -> Result<u32, Stop> {
        let (class, mut count) = (object.class(), 0);
        for (_, slot) in class.slot_names().zip(0..).filter(|(name, _)| name.is_some()) {
            // SAFETY: the slot is read afresh, and not used once a hook has run.
            let value = unsafe { &object.slots()[slot as usize] };
            if value.type_code() != ffi::IS_UNDEF {
                count += 1;
                self.property(slot, value, depth)?;
            }
        }
        for (name, value) in dynamic_properties(object)? {
            self.dynamic_property(class, &name, &value, depth)?;
            count += 1;
        }
        Ok(count)
    }

    /// Those that `__sleep` names. What PHP would complain of is left to it.
    fn chosen_properties(&mut self, object: &Object, sleep: Function, depth: u32) -> Result<u32, Stop> {
        let (class, names) = (object.class(), self.call_hook(sleep, object)?);
        let (dynamic, mut chosen) = (dynamic_properties(object)?, Vec::<(u32, Zval, Held)>::new());
        for name in names.as_array().ok_or(Stop::Serializer)?.values() {
            let bytes = name.as_bytes().ok_or(Stop::Serializer)?;
            let find =
                |mangled: &[u8]| class.slot_names().position(|each| each.is_some_and(|each| each.bytes() == mangled));
            let own = dynamic.iter().find(|(each, _)| each.as_bytes() == Some(bytes));
            let hidden = |scope: &[u8]| find(&[b"\0", scope, b"\0", bytes].concat());
            let (slot, value) = if let Some((_, value)) = own {
                (DYNAMIC, Held::new(value))
            } else {
                let slot = find(bytes).or_else(|| hidden(class.full_name().bytes())).or_else(|| hidden(b"*"));
                let slot = slot.ok_or(Stop::Serializer)?;
                // SAFETY: the value is held at once.
                match unsafe { unshared(&object.slots()[slot]) }? {
                    unset if unset.type_code() == ffi::IS_UNDEF && class.is_typed(slot) => continue,
                    unset if unset.type_code() == ffi::IS_UNDEF => return Err(Stop::Serializer),
                    value => (slot as u32, Held::new(value)),
                }
            };
            if chosen.iter().any(|each| each.0 == slot && (slot != DYNAMIC || each.1.is_identical(&name))) {
                return Err(Stop::Serializer);
            }
            chosen.push((slot, name, value));
        }
        for (slot, name, value) in &chosen {
            if *slot == DYNAMIC {
                self.dynamic_property(class, name, value, depth)?;
            } else {
                self.property(*slot, value, depth)?;
            }
        }
        self.space.forget_addresses();
        Ok(chosen.len() as u32)
    }

    fn dynamic_property(&mut self, class: Class, name: &Zval, value: &Zval, depth: u32) -> Result<(), Stop> {
        self.needs_text |= !name.as_string().is_some_and(|name| class.takes_dynamic(name));
        self.words.push(Op::Slot(DYNAMIC).word());
        self.constant(name, depth)?;
        self.value(value, depth)
    }

    fn data(&mut self, value: &Zval, layout: Layout, hook: Function, depth: u32) -> Result<(), Stop> {
        let object = value.as_object().expect("the value is an object");
        let (class, data) = (object.class(), self.call_hook(hook, object)?);
        let array = data.as_array().ok_or(Stop::Serializer)?;
        if let Way::Date(_) = layout.way
            && let Some((moment, zone)) = Moment::of(value, array)?
        {
            let number = self.narrowed_class(class, layout, &zone)?;
            self.words.push(Op::Date(number).word());
            self.words.extend(moment.to_words());
            self.constant(&data, depth - 1)?;
        } else {
            let number = self.class_number(layout.fingerprint, class, std::iter::empty())?;
            self.words.push(Op::Data(number).word());
            self.value(&data, depth - 1)?;
        }
        // The data is about to be freed.
        self.space.forget_addresses();
        Ok(())
    }

    fn call_hook(&mut self, hook: Function, object: &Object) -> Result<Zval, Stop> {
        if let Some(root) = self.unscanned.take_if(|_| !hook.is_internal())
            && scan::needs_serializer(root, self.layouts, self.fidelity)?
        {
            return Err(Stop::Serializer);
        }
        let result = hook.call(object, &[])?;
        self.space.forget_addresses();
        Ok(result)
    }

    /// Neighbours are mostly of one class.
    #[inline]
    fn layout_of(&mut self, class: Class) -> Layout {
        match self.last_class {
            Some((last, layout)) if last == class => layout,
            _ => self.last_class.insert((class, self.layouts.of(class))).1,
        }
    }

    fn narrowed_class(&mut self, class: Class, layout: Layout, name: &[u8]) -> Result<u32, Stop> {
        self.class_number(classes::narrowed(layout.fingerprint, name), class, [Some(name)].into_iter())
    }

    #[inline]
    fn class_number<'n>(
        &mut self,
        fingerprint: u64,
        class: Class,
        more_names: impl Iterator<Item = Option<&'n [u8]>>,
    ) -> Result<u32, Stop> {
        if let Some(&number) = self.class_numbers.get(&fingerprint) {
            return Ok(number);
        }
        let mut store = |name: &[u8]| self.space.builder.string(name, Str::hash_of(name)).into();
        let mut names = vec![store(class.full_name().bytes())];
        names.extend(more_names.map(|name| name.map_or(Element::NULL, &mut store)));
        let number = self.classes.len() as u32;
        self.classes.push((fingerprint, self.space.builder.list(&names)));
        self.class_numbers.insert(fingerprint, number);
        Ok(number)
    }
}

/// Names and values. A name is an int where an array has been made an object's table.
#[inline(always)]
fn dynamic_properties(object: &Object) -> Result<Vec<(Zval, Held)>, Stop> {
    // SAFETY: each name and value is held at once.
    unsafe {
        let Some(table) = object.property_table() else { return Ok(Vec::new()) };
        let dynamic = table.slots().filter(|(_, slot)| slot.type_code() != ffi::IS_INDIRECT);
        dynamic.map(|(name, slot): (ArrayKey, _)| Ok((name.into(), Held::new(unshared(slot)?)))).collect()
    }
}
