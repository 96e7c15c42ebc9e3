//! The classes that this request has found to be as they were written.

use hashbrown::HashMap;

use super::{Failure, Stop};
use crate::value::dates::Prototype;
use crate::value::layouts;
use crate::value::packed::forms::{Form, Way};
use crate::value::stored::Fidelity;
use crate::zend::{Class, Function, Scoped, Zval, serializer};

/// By fingerprint.
pub struct Classes(Scoped<Option<HashMap<u64, Known>>>);

#[derive(Clone)]
pub struct Known {
    pub class: Class,
    /// `__unserialize`, or else `__wakeup`.
    pub hook: Option<Function>,
    pub case: Option<Zval>,
    pub prototype: Option<Prototype>,
}

impl Classes {
    pub const fn new() -> Self {
        Self(Scoped::new(None))
    }

    /// The cases and prototypes have gone with the request's other objects.
    pub fn end_request(&self) {
        self.0.with(|known| {
            for entry in known.iter_mut().filter(|known| !known.is_empty()).flat_map(HashMap::drain) {
                std::mem::forget(entry);
            }
        });
    }

    #[inline]
    pub fn of(&self, form: &Form, fidelity: Fidelity) -> Result<Known, Failure> {
        let known = self.0.with(|known| known.as_ref()?.get(&form.fingerprint).cloned());
        known.map_or_else(|| self.load(form, fidelity), Ok)
    }

    pub fn remember(&self, fingerprint: u64, known: Known) {
        drop(self.0.with(|all| all.get_or_insert_default().insert(fingerprint, known)));
    }

    fn load(&self, form: &Form, fidelity: Fidelity) -> Result<Known, Failure> {
        let (name, mut more_names) = form.names()?;
        let class = match form.way {
            Way::Case => serializer::locked(|| Class::load(name))?,
            _ => serializer::load_class(name, fidelity == Fidelity::AsPhp)?,
        };
        let class = class.ok_or(Failure::LostClass(form.fingerprint))?;
        let narrowed_by = if matches!(form.way, Way::Case | Way::Date) { Some(more_names.take()?) } else { None };
        let whole = layouts::fingerprint(class);
        if narrowed_by.map_or(whole, |name| layouts::narrowed(whole, name)) != form.fingerprint {
            return Err(Stop::NeedsText.into());
        }
        let case = match narrowed_by.filter(|_| form.way == Way::Case) {
            Some(name) => Some(class.case(name)?.ok_or(Stop::NeedsText)?),
            None => None,
        };
        let known = Known { class, hook: class.waking_hook(), case, prototype: None };
        self.remember(form.fingerprint, known.clone());
        Ok(known)
    }
}
