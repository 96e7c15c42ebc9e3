//! The entries that an `APCUIterator` stands for. Finding them takes no lock.

use zm_store::Listed;

use super::entries::Entries;
use crate::space;
use crate::zend::{Array, OwnedArray, PhpResult, Str, View, Zval, regex, runtime};

pub enum Search<'a> {
    /// Most patterns say no more than this, and PCRE would need each key as a PHP string.
    Prefix(Vec<u8>),
    Pattern(&'a Str),
    /// A list without duplicates.
    Keys(&'a Array),
}

/// The constructor's argument in the form that `Search::of` takes. A bad pattern is a fatal error.
pub fn checked(search: &Zval) -> PhpResult {
    match search.view() {
        View::String(pattern) if !pattern.bytes().is_empty() => {
            if !regex::compiles(pattern)? {
                let text = String::from_utf8_lossy(pattern.bytes());
                runtime::fail_as_function(&format!("Could not compile regular expression: {text}"))?;
            }
            Ok(search.clone())
        }
        View::Array(keys) => {
            let mut distinct = OwnedArray::new();
            for key in keys.values() {
                if let Some(name) = key.as_string() {
                    distinct.set_shared(name, name);
                }
            }
            Ok(distinct.values().collect::<OwnedArray>().into())
        }
        _ => Ok(Zval::NULL),
    }
}

impl<'a> Search<'a> {
    pub fn of(checked: &'a Zval) -> Self {
        match checked.view() {
            View::String(pattern) => literal_prefix(pattern.bytes()).map_or(Self::Pattern(pattern), Self::Prefix),
            View::Array(keys) => Self::Keys(keys),
            _ => Self::Prefix(Vec::new()),
        }
    }

    /// Visits the live matches, and stops soon after `visit` returns false. Gives the `cursor` to go on with, if any is
    /// left. The first is 0.
    pub fn scan(
        &self,
        entries: Entries,
        cursor: usize,
        mut visit: impl FnMut(Listed) -> PhpResult<bool>,
    ) -> PhpResult<Option<usize>> {
        match self {
            Self::Prefix(prefix) => {
                scan_table(
                    entries,
                    cursor,
                    |entry| if entry.name.starts_with(prefix) { visit(entry) } else { Ok(true) },
                )
            }
            Self::Pattern(pattern) => {
                scan_table(
                    entries,
                    cursor,
                    |entry| {
                        if regex::matches(pattern, entry.name)? { visit(entry) } else { Ok(true) }
                    },
                )
            }
            Self::Keys(keys) => {
                for (index, key) in keys.as_list().unwrap_or_default().iter().enumerate().skip(cursor) {
                    let entry = key.as_bytes().and_then(|name| entries.store.describe(&entries.key(name)));
                    if !entry.map_or(Ok(true), &mut visit)? {
                        return Ok(Some(index + 1));
                    }
                }
                Ok(None)
            }
        }
    }

    pub fn for_each(&self, entries: Entries, mut visit: impl FnMut(Listed)) -> PhpResult<()> {
        let visit_and_go_on = |entry: Listed| {
            visit(entry);
            Ok(true)
        };
        self.scan(entries, 0, visit_and_go_on).map(drop)
    }
}

fn scan_table(
    entries: Entries,
    cursor: usize,
    mut visit: impl FnMut(Listed) -> PhpResult<bool>,
) -> PhpResult<Option<usize>> {
    let mut failure = None;
    let next = entries.store.scan(space::APCU, cursor, |entry| {
        failure.is_none() && visit(entry).map_err(|thrown| failure = Some(thrown)).unwrap_or(false)
    });
    failure.map_or(Ok(next), Err)
}

/// The text of a pattern such as `/^app\:/`, which `preg_quote()` could have written.
fn literal_prefix(pattern: &[u8]) -> Option<Vec<u8>> {
    let [delimiter @ (b'/' | b'#' | b'~'), b'^', body @ .., end] = pattern else { return None };
    let mut bytes = body.iter();
    let mut prefix = Vec::new();
    while let Some(&byte) = bytes.next() {
        prefix.push(match byte {
            b'\\' => *bytes.next().filter(|escaped| escaped.is_ascii_punctuation())?,
            _ if byte.is_ascii_alphanumeric() || b"_-:@%=,; ".contains(&byte) => byte,
            _ => return None,
        });
    }
    (delimiter == end).then_some(prefix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quoted_text_after_a_caret_is_a_prefix() {
        assert_eq!(literal_prefix(br"/^app\:v1\./"), Some(b"app:v1.".to_vec()));
    }

    #[test]
    fn any_other_pattern_is_left_to_pcre() {
        for pattern in ["/app/", "/^app/i", "/^a.p/", r"/^a\d/", "/^app$/", r"/^app\/", "/^app#"] {
            assert_eq!(literal_prefix(pattern.as_bytes()), None, "{pattern}");
        }
    }
}
