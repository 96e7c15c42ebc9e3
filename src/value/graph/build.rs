//! A graph to objects, by allocating each and filling its slots.

use hashbrown::HashMap;

use super::classes;
use super::dates::{self, Moment, Prototype};
use super::program::{DYNAMIC, Damaged, Graph, MAX_DEPTH, Op};
use crate::zend::{Class, Function, Held, Object, OwnedArray, PhpResult, Scoped, Thrown, Zval, guarded, serializer};

pub enum Built {
    Value(Zval),
    /// A class has changed since the write, or the value always needs PHP's own `unserialize()`.
    NeedsText,
    LostClass,
    Damaged,
}

/// The classes that this request has found to be as they were written, by fingerprint.
pub struct Builder(Scoped<Option<HashMap<u64, Known>>>);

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
    With(Built),
}

impl From<Thrown> for Stop {
    fn from(thrown: Thrown) -> Self {
        Self::Thrown(thrown)
    }
}

impl From<Damaged> for Stop {
    fn from(_: Damaged) -> Self {
        Self::With(Built::Damaged)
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
        Self(Scoped::new(None))
    }

    /// Passes on what a hook or an autoloader throws.
    pub fn build(&self, parts: &Zval) -> PhpResult<Built> {
        match self.try_build(parts) {
            Ok(value) => Ok(Built::Value(value)),
            Err(Stop::With(outcome)) => Ok(outcome),
            Err(Stop::Thrown(thrown)) => Err(thrown),
        }
    }

    /// For when no value of the request is used any more. The cases and prototypes have gone with its other objects.
    pub fn end_request(&self) {
        self.0.with(|known| {
            known.iter_mut().filter(|known| !known.is_empty()).flat_map(HashMap::drain).for_each(std::mem::forget);
        });
    }

    fn try_build(&self, parts: &Zval) -> Result<Zval, Stop> {
        let graph = Graph::open(parts)?;
        graph.prefetch();
        let resolve = |(&words, number)| self.resolve(&graph, bytemuck::cast::<[u32; 2], u64>(words), number);
        let classes = graph.fingerprints.iter().zip(0..).map(resolve).collect::<Result<_, _>>()?;
        if graph.depth > MAX_DEPTH || serializer::max_depth().is_some_and(|most| graph.depth > most) {
            return Err(Stop::With(Built::NeedsText));
        }
        let mut run = Run { builder: self, graph, classes, objects: Vec::with_capacity(64), hooks: Vec::new() };
        let value = guarded(|| run.value(0))?.inspect_err(|_| {
            run.objects.iter().filter_map(|object| object.as_object()).for_each(Object::skip_destructor);
        })?;
        // A hook that lets go of an object destroys it there and then.
        run.objects.clear();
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
        let known = self.0.with(|known| known.as_ref()?.get(&fingerprint).cloned());
        known.map_or_else(|| self.load(graph, fingerprint, number), Ok)
    }

    fn load(&self, graph: &Graph, fingerprint: u64, number: u32) -> Result<Known, Stop> {
        let (name, more_names) = graph.names(number)?;
        let class = serializer::locked(|| Class::load(name))?.ok_or(Stop::With(Built::LostClass))?;
        let narrowed_by =
            more_names.first().and_then(Zval::as_string).filter(|_| class.is_enum() || classes::is_date(class));
        let whole = classes::fingerprint(class);
        if narrowed_by.map_or(whole, |name| classes::narrowed(whole, name.bytes())) != fingerprint {
            return Err(Stop::With(Built::NeedsText));
        }
        let case = match narrowed_by.filter(|_| class.is_enum()) {
            Some(name) => Some(class.case(name)?.ok_or(Stop::With(Built::NeedsText))?),
            None => None,
        };
        let hook = class.method("__unserialize").or_else(|| class.method("__wakeup"));
        let known = Known { fingerprint, class, hook, case, prototype: None };
        self.remember(known.clone());
        Ok(known)
    }

    fn remember(&self, known: Known) {
        drop(self.0.with(|all| all.get_or_insert_default().insert(known.fingerprint, known)));
    }
}

impl Run<'_> {
    #[inline(always)]
    fn value(&mut self, depth: u32) -> Result<Zval, Stop> {
        match self.graph.op()? {
            Op::Constant => Ok(self.graph.constant()?.clone()),
            op => self.composite(op, depth + 1),
        }
    }

    fn composite(&mut self, op: Op, depth: u32) -> Result<Zval, Stop> {
        match op {
            // An object and its data count as two here.
            _ if depth > 2 * MAX_DEPTH + 1 => Err(Damaged.into()),
            Op::Array(count) => self.array(count, depth),
            Op::Object(class) => self.object(class, |run, object| run.fill(object, depth).map(|()| None)),
            Op::Data(class) => self.object(class, |run, _| run.value(depth).map(Some)),
            Op::Date(class) => self.date(class),
            Op::Case(class) => Ok(self.class(class)?.case.clone().ok_or(Damaged)?),
            Op::Seen(number) => Ok(Zval::clone(self.objects.get(number as usize).ok_or(Damaged)?)),
            Op::Constant => unreachable!("`value` deals with it"),
        }
    }

    #[inline]
    fn class(&self, number: u32) -> Result<&Known, Damaged> {
        self.classes.get(number as usize).ok_or(Damaged)
    }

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
            let is_set = match self.graph.word()? {
                DYNAMIC => {
                    let name = self.graph.constant()?.as_string().ok_or(Damaged)?;
                    object.add_dynamic(name, self.value(depth)?)
                }
                slot => object.set_slot(slot as usize, self.value(depth)?),
            };
            is_set.then_some(()).ok_or(Damaged)?;
        }
        Ok(())
    }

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
