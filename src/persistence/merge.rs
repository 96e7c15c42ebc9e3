//! Bringing the table and the file together key by key, so that neither undoes what only the other has changed.

use std::collections::BTreeMap;

use anyhow::Result;
use zm_store::{Store, WriteError};

use super::baseline::{Baseline, record_digest};
use super::entries;
use super::format::{Json, Record, Records};

const MAX_KEYS_NAMED: usize = 5;

#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Rules {
    /// Someone else has written the file.
    pub is_foreign: bool,
    /// Which side a key goes to when both have changed it.
    pub file_prevails: bool,
    /// A key that has gone from the file is put back: a script may have started a lost file afresh.
    pub keeps_missing: bool,
    /// Tries again the records that did not fit.
    pub retries: bool,
    /// Some records are only in the file.
    pub has_leftovers: bool,
    pub now: i64,
}

#[derive(Default)]
pub struct Merged {
    /// What the file should hold.
    pub records: Records,
    /// Holds until `records` is written.
    pub baseline: Baseline,
    /// The digests of what the table has for the records that are only in the file.
    pub leftovers: BTreeMap<String, u64>,
    pub is_file_outdated: bool,
    pub unfit: KeyList,
    /// The size of the smallest new record that found the table full. No larger one is tried.
    pub refused_bytes: Option<usize>,
    /// Values of the table that gave way to the file's, and the reverse.
    pub yielded: KeyList,
    pub overruled: KeyList,
}

/// Counts keys, and names the first few.
#[derive(Default)]
pub struct KeyList {
    count: usize,
    named: Vec<String>,
}

impl KeyList {
    pub fn add(&mut self, name: &str, note: &str) {
        self.count += 1;
        if self.count <= MAX_KEYS_NAMED {
            self.named.push(format!("\"{name:.70}\"{note}"));
        }
    }

    pub fn text(&self) -> Option<String> {
        let more = self.count - self.named.len();
        let rest = if more == 0 { String::new() } else { format!(" and {more} more") };
        (self.count != 0).then(|| self.named.join(", ") + &rest)
    }
}

pub fn merge(store: &Store, ours: Records, theirs: Records, base: Option<&Baseline>, rules: Rules) -> Merged {
    let mut merged = Merged::default();
    let settle = |(name, ours, theirs): (String, _, _)| {
        merged.settle(store, &name, ours, theirs, base, rules).map(|record| (name, record))
    };
    let records = side_by_side(ours, theirs).filter_map(settle).collect();
    Merged { records, ..merged }
}

/// Each key of either, in order, with its two records.
fn side_by_side(ours: Records, theirs: Records) -> impl Iterator<Item = (String, Option<Record>, Option<Record>)> {
    let mut ours = ours.into_iter().peekable();
    let mut theirs = theirs.into_iter().peekable();
    std::iter::from_fn(move || {
        let mut comes_first = |name: &String| theirs.peek().is_none_or(|(other, _)| name <= other);
        let Some((name, our_record)) = ours.next_if(|(name, _)| comes_first(name)) else {
            return theirs.next().map(|(name, their_record)| (name, None, Some(their_record)));
        };
        let their_record = theirs.next_if(|(other, _)| *other == name).map(|(_, record)| record);
        Some((name, Some(our_record), their_record))
    })
}

impl Merged {
    /// Returns what the file should hold for one key.
    fn settle(
        &mut self,
        store: &Store,
        name: &str,
        ours: Option<Record>,
        theirs: Option<Record>,
        base: Option<&Baseline>,
        rules: Rules,
    ) -> Option<Record> {
        let in_table = record_digest(name, ours.as_ref());
        let in_file = record_digest(name, theirs.as_ref());
        let theirs = theirs.and_then(|record| record.at(rules.now));
        let has_value = ours.as_ref().is_some_and(|ours| ours.value.is_some());
        let (table_changed, file_changed, is_leftover) = match base.map(|base| base.of(name)) {
            Some((table, file)) => (in_table != table, rules.is_foreign && in_file != file, table != file),
            // Nobody can tell, so a value is kept wherever there is one.
            None => (has_value || theirs.is_none(), rules.is_foreign && theirs.is_some(), rules.has_leftovers),
        };
        let takes_file = if file_changed {
            !table_changed || !has_value || rules.file_prevails
        } else {
            is_leftover && !table_changed
        };
        let takes_file = takes_file && !(rules.keeps_missing && in_file == 0);
        let agreed = record_digest(name, theirs.as_ref());
        if ours == theirs || !takes_file {
            self.baseline.add(name, agreed, in_file);
            self.is_file_outdated |= ours != theirs;
            if ours != theirs && file_changed {
                self.overruled.add(name, "");
            }
            return ours;
        }
        if table_changed && has_value {
            self.yielded.add(name, "");
        }
        let is_tried = file_changed || rules.retries;
        let is_adopted = is_tried
            && self
                .adopt(store, name, ours.as_ref(), theirs.as_ref(), rules)
                .inspect_err(|cause| self.unfit.add(name, &format!(" ({cause})")))
                .is_ok();
        // An entry that was written meanwhile differs from `agreed`, and so is saved next time.
        let in_table = match (is_adopted, is_tried) {
            (true, _) => agreed,
            (false, true) => record_digest(name, entries::with_present_mark(store, name, ours).as_ref()),
            (false, false) => in_table,
        };
        self.baseline.add(name, in_table, in_file);
        if !is_adopted {
            self.leftovers.insert(name.to_owned(), in_table);
        }
        theirs
    }

    fn adopt(
        &mut self,
        store: &Store,
        name: &str,
        ours: Option<&Record>,
        theirs: Option<&Record>,
        rules: Rules,
    ) -> Result<bool> {
        let new_bytes =
            theirs.filter(|_| ours.is_none()).map(|record| name.len() + record.value.as_ref().map_or(0, Json::len));
        if self.refused_bytes.is_some() && new_bytes >= self.refused_bytes {
            return Err(WriteError::Full.into());
        }
        entries::adopt(store, name, ours, theirs, rules.file_prevails).inspect_err(|error| {
            if error.downcast_ref() == Some(&WriteError::Full) {
                self.refused_bytes = new_bytes.or(self.refused_bytes);
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(names: &[&str]) -> Records {
        names.iter().map(|&name| (name.to_owned(), Record::default())).collect()
    }

    #[test]
    fn each_key_of_either_side_comes_once_and_in_order() {
        let sides: Vec<_> = side_by_side(records(&["a", "c"]), records(&["b", "c", "d"]))
            .map(|(name, ours, theirs)| format!("{name} {} {}", ours.is_some(), theirs.is_some()))
            .collect();
        assert_eq!(sides, ["a true false", "b false true", "c true true", "d false true"]);
    }

    #[test]
    fn a_long_list_names_its_first_keys() {
        let mut list = KeyList::default();
        assert_eq!(list.text(), None);
        for name in ["a", "b", "c", "d", "e", "f", "g"] {
            list.add(name, "");
        }
        assert_eq!(list.text().unwrap(), r#""a", "b", "c", "d", "e" and 2 more"#);
    }
}
