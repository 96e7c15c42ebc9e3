//! What a file holds, and what can be wrong with one.

use std::collections::BTreeMap;

/// The member that holds all that the framework's form has no place for.
pub const RESERVED: &str = "__zm_cache__";
pub(super) const VERSION: i64 = 1;

pub type Records = BTreeMap<String, Record>;

/// What is saved of one key.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Record {
    pub is_marked: bool,
    /// Unix seconds.
    pub deadline: Option<i64>,
    pub value: Option<Json>,
}

/// A value's text. Equal values have equal texts, unless they are verbatim.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Json {
    pub(super) text: String,
    /// Its strings may stand for what JSON cannot hold.
    pub(super) is_escaped: bool,
    /// It could not be read, and is written as it was found.
    pub(super) is_verbatim: bool,
}

/// Bounds on the time and memory that a file can take.
#[derive(Clone, Copy)]
pub struct Limits {
    pub file_bytes: usize,
    pub keys: usize,
    /// Of one value, counted as for `max_strlen`.
    pub weight: usize,
    /// Where `weight` was set.
    pub weight_setting: &'static str,
    /// Of one value.
    pub elements: usize,
}

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct Damage {
    pub line: usize,
    pub cause: String,
}

impl Damage {
    pub(super) fn after(text: &[u8], cause: impl Into<String>) -> Self {
        Self { line: text.split(|&byte| byte == b'\n').count(), cause: cause.into() }
    }
}

impl Record {
    /// What is left of it at `now`.
    pub fn at(self, now: i64) -> Option<Self> {
        if self.deadline.is_some_and(|deadline| deadline <= now) { self.mark_alone() } else { Some(self) }
    }

    pub fn mark_alone(&self) -> Option<Self> {
        self.is_marked.then(|| Self { is_marked: true, ..Self::default() })
    }
}

/// The parser's complaint, without its position.
pub(super) fn cause_of(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_mark_outlasts_the_deadline() {
        let record = |is_marked| Record { is_marked, deadline: Some(10), value: None };
        assert_eq!(record(false).at(9), Some(record(false)));
        assert_eq!(record(false).at(10), None);
        assert_eq!(record(true).at(10), Some(Record { is_marked: true, deadline: None, value: None }));
    }
}
