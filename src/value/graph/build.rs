//! A graph to objects, by allocating each and filling its slots.

use hashbrown::HashMap;

use super::classes;
use super::dates::{self, Moment, Prototype};
use super::program::{DYNAMIC, Damaged, Graph, MAX_DEPTH, Op};
use crate::zend::{Class, Function, Held, Object, OwnedArray, PhpResult, Scoped, Thrown, Zval, guarded, serializer};

/// Why a graph gave no value.
#[derive(Clone, Copy)]
pub enum Unbuilt {
    /// A class has changed since the write, or the value always needs PHP's own `unserialize()`.
    NeedsText,
    LostClass,
    Damaged,
}

pub struct Builder {
    /// The classes that this request has found to be as they were written, by fingerprint.
    known: Scoped<Option<HashMap<u64, Known>>>,
    /// Empty, and kept only for their memory.
    spare_lists: Scoped<(Vec<Known>, Vec<Held>)>,
}

/// Lists that have grown past this are given back to the system.
const KEPT_OBJECTS: usize = 4096;

#[derive(Clone)]
struct Known {
    fingerprint: u64,
    class: Class,
    /// `__unserialize`, or else `__wakeup`.
    hook: Option<Function>,
    case: Option<Zval>,
    prototype: Option<Prototype>,
}

enum Stop {
    Thrown(Thrown),
    With(Unbuilt),
}

impl From<Thrown> for Stop {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl From<Damaged> for Stop {
    fn from(_: Damaged) -> Self {
        Self::With(Unbuilt::Damaged)
    }
}

/// One run of a program. No hook is called until the whole value is there.
struct Run<'a> {
    builder: &'a Builder,
    graph: Graph<'a>,
    classes: Vec<Known>,
    /// By number.
    objects: Vec<Held>,
    /// The hooks to call, innermost first, each with its object and its data.
    hooks: Vec<(Function, Zval, Option<Zval>)>,
}

impl Builder {
    pub const fn new() -> Self {
        Self { known: Scoped::new(None), spare_lists: Scoped::new((Vec::new(), Vec::new())) }
    }

    /// Passes on what a hook or an autoloader throws.
    pub fn build(&self, parts: &Zval) -> PhpResult<Result<Zval, Unbuilt>> {
        match self.try_build(parts) {
            Ok(value) => Ok(Ok(value)),
            Err(Stop::With(outcome)) => Ok(Err(outcome)),
            Err(Stop::Thrown(thrown)) => Err(thrown),
        }
    }

    /// For when no value of the request is used any more. The cases and prototypes have gone with its other objects.
    pub fn end_request(&self) {
        self.known.with(|known| {
            known.iter_mut().filter(|known| !known.is_empty()).flat_map(HashMap::drain).for_each(std::mem::forget);
        });
    }

    fn try_build(&self, parts: &Zval) -> Result<Zval, Stop> {
        let graph = Graph::open(parts)?;
        graph.prefetch();
        let (mut classes, objects) = self.spare_lists.take();
        for (&words, number) in graph.fingerprints.iter().zip(0..) {
            classes.push(self.resolve(&graph, bytemuck::cast(words), number)?);
        }
        if graph.depth > MAX_DEPTH || serializer::max_depth().is_some_and(|most| graph.depth > most) {
            return Err(Stop::With(Unbuilt::NeedsText));
        }
        let mut run = Run { builder: self, graph, classes, objects, hooks: Vec::new() };
        let value = guarded(|| run.value(0))?.inspect_err(|_| {
            run.objects.iter().filter_map(|object| object.as_object()).for_each(Object::skip_destructor);
        })?;
        // A hook that lets go of an object destroys it there and then.
        run.objects.clear();
        run.classes.clear();
        if run.objects.capacity() <= KEPT_OBJECTS {
            self.spare_lists.set((run.classes, run.objects));
        }
        for (index, (hook, object, data)) in run.hooks.iter().enumerate() {
            if let Err(thrown) = hook.call(object.as_object().ok_or(Damaged)?, data.as_slice()) {
                // As PHP does for the objects that it could not wake.
                run.hooks[index..].iter().filter_map(|unwoken| unwoken.1.as_object()).for_each(Object::skip_destructor);
                return Err(thrown.into());
            }
        }
        Ok(value)
    }

    #[inline]
    fn resolve(&self, graph: &Graph, fingerprint: u64, number: u32) -> Result<Known, Stop> {
        let known = self.known.with(|known| known.as_ref()?.get(&fingerprint).cloned());
        known.map_or_else(|| self.load(graph, fingerprint, number), Ok)
    }

    fn load(&self, graph: &Graph, fingerprint: u64, number: u32) -> Result<Known, Stop> {
        let (name, more_names) = graph.names(number)?;
        let class = serializer::locked(|| Class::load(name))?.ok_or(Stop::With(Unbuilt::LostClass))?;
        let narrowed_by =
            more_names.first().and_then(Zval::as_string).filter(|_| class.is_enum() || classes::is_date(class));
        let whole = classes::fingerprint(class);
        if narrowed_by.map_or(whole, |name| classes::narrowed(whole, name.bytes())) != fingerprint {
            return Err(Stop::With(Unbuilt::NeedsText));
        }
        let case = match narrowed_by.filter(|_| class.is_enum()) {
            Some(name) => Some(class.case(name)?.ok_or(Stop::With(Unbuilt::NeedsText))?),
            None => None,
        };
        let hook = class.method("__unserialize").or_else(|| class.method("__wakeup"));
        let known = Known { fingerprint, class, hook, case, prototype: None };
        self.remember(known.clone());
        Ok(known)
    }

    fn remember(&self, known: Known) {
        drop(self.known.with(|all| all.get_or_insert_default().insert(known.fingerprint, known)));
    }
}

impl Run<'_> {
    #[inline(always)]
    fn value(&mut self, depth: u32) -> Result<Zval, Stop> {
        match self.graph.op()? {
            Op::Constant(_) => Ok(self.graph.constant()?.clone()),
            Op::Case(class) => Ok(self.class(class)?.case.clone().ok_or(Damaged)?),
            Op::Seen(number) => Ok(Zval::clone(self.objects.get(number as usize).ok_or(Damaged)?)),
            // An object and its data count as two here.
            _ if depth > 2 * MAX_DEPTH => Err(Damaged.into()),
            Op::Object(class) => self.with_slots(class, depth + 1),
            Op::Array(count) => self.array(count, depth + 1),
            Op::Data(class) => self.with_data(class, depth + 1),
            Op::Date(class) => self.date(class),
            Op::Slot(_) => Err(Damaged.into()),
        }
    }

    #[inline(never)]
    fn with_slots(&mut self, class: u32, depth: u32) -> Result<Zval, Stop> {
        self.object(class, |run, object| run.fill(object, depth).map(|()| None))
    }

    #[inline(never)]
    fn with_data(&mut self, class: u32, depth: u32) -> Result<Zval, Stop> {
        self.object(class, |run, _| run.value(depth).map(Some))
    }

    #[inline]
    fn class(&self, number: u32) -> Result<&Known, Damaged> {
        self.classes.get(number as usize).ok_or(Damaged)
    }

    #[inline(never)]
    fn array(&mut self, count: u32, depth: u32) -> Result<Zval, Stop> {
        let mut array = OwnedArray::copy_of(self.graph.constant()?.as_array().ok_or(Damaged)?);
        for _ in 0..count {
            let (position, value) = (self.graph.word()?, self.value(depth)?);
            array.set_at(position as usize, value).then_some(()).ok_or(Damaged)?;
        }
        Ok(array.into())
    }

    /// `complete` gives the data for the class's hook, if that takes any.
    #[inline(always)]
    fn object(
        &mut self,
        class: u32,
        complete: impl FnOnce(&mut Self, &Object) -> Result<Option<Zval>, Stop>,
    ) -> Result<Zval, Stop> {
        let &Known { class, hook, .. } = self.class(class)?;
        let value = class.instantiate()?;
        let object = value.as_object().expect("an instance is an object");
        self.objects.push(Held::new(&value));
        let data = complete(self, object)?;
        match hook {
            Some(hook) => self.hooks.push((hook, value.clone(), data)),
            None if data.is_some() => return Err(Damaged.into()),
            None => {}
        }
        Ok(value)
    }

    #[inline(always)]
    fn fill(&mut self, object: &Object, depth: u32) -> Result<(), Stop> {
        for _ in 0..self.graph.word()? {
            let is_set = match self.graph.op()? {
                Op::Constant(slot) => object.set_slot(slot as usize, self.graph.constant()?.clone()),
                Op::Slot(DYNAMIC) => {
                    let name = self.graph.constant()?.as_string().ok_or(Damaged)?;
                    object.add_dynamic(name, self.value(depth)?)
                }
                Op::Slot(slot) => object.set_slot(slot as usize, self.value(depth)?),
                _ => false,
            };
            is_set.then_some(()).ok_or(Damaged)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn date(&mut self, number: u32) -> Result<Zval, Stop> {
        let (moment, fields) = (Moment::from_words(self.graph.words()?), self.graph.constant()?);
        let known = self.classes.get_mut(number as usize).ok_or(Damaged)?;
        if known.prototype.is_none() {
            known.prototype = Prototype::new(dates::parse(known.class, fields)?);
            self.builder.remember(known.clone());
        }
        let date = match known.prototype.as_ref().ok_or(Damaged)?.at(moment)? {
            Some(date) => date,
            None => dates::parse(known.class, fields)?,
        };
        self.objects.push(Held::new(&date));
        Ok(date)
    }
}
