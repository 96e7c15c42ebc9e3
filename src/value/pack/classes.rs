//! The classes of a value that is being packed, and the forms that their objects have.

use hashbrown::HashMap;

use crate::value::layouts::{self, Layout, Layouts};
use crate::value::packed::forms;
use crate::zend::Class;

#[derive(Default)]
pub struct Classes {
    pub forms: forms::Writer,
    pub met: Vec<Met>,
    positions: HashMap<Class, usize>,
    last: usize,
}

pub struct Met {
    pub class: Class,
    pub layout: Layout,
    /// The form of its objects that have all their slots, or a table, or data.
    pub usual_form: Option<u64>,
}

impl Classes {
    pub fn clear(&mut self) {
        self.forms.clear();
        self.met.clear();
        self.positions.clear();
    }

    /// The class's position in `met`. Neighbours are mostly of one class.
    #[inline(always)]
    pub fn meet(&mut self, class: Class, layouts: &Layouts) -> usize {
        if self.met.get(self.last).is_none_or(|last| last.class != class) {
            self.last = *self.positions.entry(class).or_insert(self.met.len());
            if self.last == self.met.len() {
                self.met.push(Met { class, layout: layouts.of(class), usual_form: None });
            }
        }
        self.last
    }

    pub fn needs_text(&self) -> bool {
        self.met.iter().any(|met| met.layout.needs_text)
    }

    /// For a way whose form names only the class.
    #[inline]
    pub fn usual_form(&mut self, met: usize, way: forms::Way) -> u64 {
        let Met { class, layout, usual_form } = &mut self.met[met];
        let names = std::iter::once(class.full_name().bytes());
        *usual_form.get_or_insert_with(|| self.forms.add(way, layout.fingerprint, &[], names))
    }

    /// For one case of an enum, or the dates of one zone.
    pub fn narrowed_form(&mut self, met: usize, way: forms::Way, name: &[u8]) -> u64 {
        let Met { class, layout, .. } = &self.met[met];
        let fingerprint = layouts::narrowed(layout.fingerprint, name);
        self.forms.add(way, fingerprint, &[], [class.full_name().bytes(), name].into_iter())
    }
}
