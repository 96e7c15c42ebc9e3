//! An entry as it is stored: `[generation, value]`.

use crate::origin::Text;
use crate::zend::{OwnedArray, PhpResult, Zval};

const GENERATION: i64 = 0;
const VALUE: i64 = 1;

#[inline]
pub fn generation_from(of_all: Option<&Zval>, of_group: Option<&Zval>) -> Option<i64> {
    Some(of_all?.as_int()? ^ of_group?.as_int()?)
}

pub fn new(generation: i64, value: &Zval) -> Zval {
    OwnedArray::from_iter([generation.into(), value.clone()]).into()
}

#[inline]
pub fn value_in(record: Option<&Zval>, generation: Option<i64>) -> Option<Zval> {
    let record = record?.as_array()?;
    if record.at(GENERATION)?.as_int()? == generation? { record.at(VALUE) } else { None }
}

/// The values of some records, which are followed by the two tokens.
pub fn values_in(read: &[Option<Zval>]) -> Vec<Option<Zval>> {
    let [records @ .., of_all, of_group] = read else { return Vec::new() };
    let generation = generation_from(of_all.as_ref(), of_group.as_ref());
    records.iter().map(|record| value_in(record.as_ref(), generation)).collect()
}

/// How the text of each record of a generation begins.
pub fn start_of_text(generation: i64) -> String {
    format!("a:2:{{i:{GENERATION};i:{generation};")
}

/// A record's text before its generation is known, so that the value's hooks run once however often that changes.
pub struct Draft(Text);

impl Draft {
    /// None if the value cannot be stored.
    pub fn of(value: &Zval) -> PhpResult<Option<Self>> {
        Ok(Text::of(&new(0, value))?.map(Self))
    }

    pub fn in_generation(&self, generation: i64) -> Text {
        self.0.with_start(start_of_text(0).len(), &start_of_text(generation))
    }
}
