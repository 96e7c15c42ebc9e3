//! How the objects of each class are written, worked out once in a request.

use std::hash::Hasher;

use hashbrown::HashMap;
use rapidhash::quality::RapidHasher;

use crate::zend::{Class, Function, Scoped};

#[derive(Clone, Copy)]
pub enum Way {
    /// With its `__sleep`, if it has one.
    Slots(Option<Function>),
    /// With its `__serialize`.
    Data(Function),
    /// Exactly `DateTime` or `DateTimeImmutable`, with its `__serialize`.
    Date(Function),
    Case,
    Serializer,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub way: Way,
    pub fingerprint: u64,
    /// It has only one of `__serialize` and `__unserialize`, so properties and data have to be matched by name.
    pub needs_text: bool,
    pub is_only_a_table: bool,
}

pub struct Layouts(Scoped<Option<HashMap<Class, Layout>>>);

impl Layouts {
    pub const fn new() -> Self {
        Self(Scoped::new(None))
    }

    pub fn of(&self, class: Class) -> Layout {
        self.0.with(|known| known.as_ref()?.get(&class).copied()).unwrap_or_else(|| {
            let layout = Layout::of(class);
            self.0.with(|known| known.get_or_insert_default().insert(class, layout));
            layout
        })
    }

    /// Classes end with their request.
    pub fn end_request(&self) {
        self.0.with(|known| known.as_mut().map(HashMap::clear));
    }
}

impl Layout {
    /// In the order of PHP's own tests.
    fn of(class: Class) -> Self {
        let name = class.full_name().bytes();
        let way = match class.method("__serialize") {
            _ if class.forbids_serialization() || name == b"__PHP_Incomplete_Class" => Way::Serializer,
            _ if class.is_enum() => Way::Case,
            Some(hook) if class.is_date() => Way::Date(hook),
            Some(hook) => Way::Data(hook),
            None if class.has_own_serializer() => Way::Serializer,
            None => Way::Slots(class.method("__sleep")),
        };
        let needs_text = matches!(way, Way::Data(_) | Way::Date(_)) != class.method("__unserialize").is_some();
        Self { way, fingerprint: fingerprint(class), needs_text, is_only_a_table: class.is_only_a_table() }
    }
}

/// The same in every process of one build.
pub fn fingerprint(class: Class) -> u64 {
    let mut hasher = RapidHasher::default();
    class.describe_layout(&mut hasher);
    hasher.finish()
}

/// For one case of an enum, or the dates of one zone.
pub fn narrowed(fingerprint: u64, name: &[u8]) -> u64 {
    let mut hasher = RapidHasher::new(fingerprint);
    hasher.write(name);
    hasher.finish()
}
