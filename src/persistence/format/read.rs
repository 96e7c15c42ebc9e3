//! From a file's bytes to records.

use std::fmt;

use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::encoding::decode;
use super::records::{Damage, Json, Limits, RESERVED, Record, Records, VERSION, cause_of};

pub struct Document {
    pub records: Records,
    /// False for a file that the framework or a person made.
    pub has_reserved_member: bool,
    /// There is no JSON at all, as in a file that an editor has only begun to write.
    pub is_blank: bool,
}

type Members<'a> = Vec<(String, &'a str)>;

/// A whole text, for the line numbers of its parts.
#[derive(Clone, Copy)]
struct Source<'a> {
    text: &'a str,
    limits: Limits,
}

pub fn parse(bytes: &[u8], limits: Limits) -> Result<Document, Damage> {
    let text = decode(bytes)?;
    let source = Source { text: &text, limits };
    let present = |value| Some(value).filter(|&value| value != "null");
    let members = source.members(&text)?;
    let reserved = member(&members, RESERVED).and_then(present);
    let records = members.into_iter().filter(|(key, _)| key != RESERVED).map(|(key, value)| {
        (key, Record { is_marked: true, deadline: None, value: present(value).map(|value| source.json(value, false)) })
    });
    let mut document = Document {
        records: records.collect(),
        has_reserved_member: reserved.is_some(),
        is_blank: text.trim().is_empty(),
    };
    if let Some(reserved) = reserved {
        source.read_reserved(reserved, &mut document.records)?;
    }
    Ok(document)
}

/// Adds the entries with a deadline from the framework's `.state.json`. As there, they override the main file's.
/// A damaged entry does not keep the others out.
pub fn import_framework_state(bytes: &[u8], limits: Limits, records: &mut Records) -> Result<(), Damage> {
    let text = decode(bytes)?;
    let source = Source { text: &text, limits };
    let Some(entries) = member(&source.members(&text)?, "expiring_light_cache") else { return Ok(()) };
    let mut import = |(key, entry)| {
        let fields = source.members(entry)?;
        let incomplete = || source.damage(entry, "expected \"expire\" and \"value\"");
        let expire = member(&fields, "expire").ok_or_else(incomplete)?;
        let value = member(&fields, "value").ok_or_else(incomplete)?;
        let deadline = source.deadline(expire)?;
        let record = records.entry(key).or_default();
        record.deadline = Some(deadline);
        record.value = Some(source.json(value, false));
        Ok(())
    };
    let mut result = Ok(());
    for entry in source.members(entries)? {
        result = result.and(import(entry));
    }
    result
}

fn member<'a>(members: &Members<'a>, name: &str) -> Option<&'a str> {
    members.iter().rfind(|(key, _)| key == name).map(|&(_, value)| value)
}

/// For what people often write in a JSON file, and the parser only calls unexpected.
fn hint(text: &str, error: &serde_json::Error) -> &'static str {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    match line.as_bytes().get(error.column().saturating_sub(1)..).unwrap_or_default() {
        [b'/', b'/' | b'*', ..] | [b'#', ..] => "; JSON has no comments",
        [b'N', b'a' | b'A', b'N', ..] | [b'I', b'n' | b'N', b'f' | b'F', ..] => "; JSON has no NaN or Infinity",
        [b'`', b'`', b'`', ..] => "; remove the Markdown fence",
        _ => "",
    }
}

/// Also as tools rewrite one: `12.0` or `"12"`.
fn whole_number(text: &str) -> Option<i64> {
    let digits = text.trim_matches('"');
    digits.strip_suffix(".0").unwrap_or(digits).parse().ok()
}

impl<'a> Source<'a> {
    fn read_reserved(self, reserved: &'a str, records: &mut Records) -> Result<(), Damage> {
        let sections = self.members(reserved)?;
        let version = member(&sections, "version").ok_or_else(|| self.damage(reserved, "\"version\" is missing"))?;
        if whole_number(version) != Some(VERSION) {
            return Err(self.damage(version, format!("format version {version:.20} is unknown to this release")));
        }
        for (name, section) in sections.iter().filter(|(name, _)| name != "version") {
            if !["deadlines", "expiring", "escaped"].contains(&&**name) {
                return Err(self.damage(section, format!("\"{name:.64}\" does not belong in \"{RESERVED}\"")));
            }
            for (key, text) in self.members(section)? {
                let record = records.entry(key).or_default();
                if name == "deadlines" {
                    record.deadline = Some(self.deadline(text)?);
                } else {
                    // A value typed into the flat object overrides this one.
                    record.value.get_or_insert_with(|| self.json(text, name == "escaped"));
                }
            }
        }
        records.retain(|_, record| {
            record.deadline = record.deadline.filter(|_| record.value.is_some());
            record.is_marked || record.deadline.is_some()
        });
        Ok(())
    }

    fn json(self, text: &str, is_escaped: bool) -> Json {
        let found = Json { text: text.to_owned(), is_escaped, is_verbatim: true };
        let canonical = found.tree(self.limits).and_then(|tree| Json::of(&tree, self.limits));
        canonical.unwrap_or(found)
    }

    fn deadline(self, text: &str) -> Result<i64, Damage> {
        whole_number(text).ok_or_else(|| self.damage(text, "expected a deadline in whole Unix seconds"))
    }

    /// Checks the syntax of `part`, without recursion and without building its values.
    fn members(self, part: &'a str) -> Result<Members<'a>, Damage> {
        if part.trim().is_empty() {
            return Ok(Vec::new());
        }
        let mut parser = serde_json::Deserializer::from_str(part);
        let members = parser.deserialize_any(MemberVisitor { max_members: self.limits.keys });
        members.and_then(|members| parser.end().map(|()| members)).map_err(|error| {
            let start = self.damage(part, cause_of(&error) + hint(part, &error));
            Damage { line: start.line + error.line().saturating_sub(1), ..start }
        })
    }

    fn damage(self, part: &str, cause: impl Into<String>) -> Damage {
        Damage::after(&self.text.as_bytes()[..part.as_ptr().addr() - self.text.as_ptr().addr()], cause)
    }
}

struct MemberVisitor {
    max_members: usize,
}

impl MemberVisitor {
    fn collect<'a, E: Error>(
        self,
        mut next: impl FnMut(usize) -> Result<Option<(String, &'a RawValue)>, E>,
    ) -> Result<Members<'a>, E> {
        let mut members = Vec::new();
        while let Some((key, value)) = next(members.len())? {
            if members.len() == self.max_members {
                return Err(E::custom(format!("there are more than {} keys; raise zm_cache.memory", self.max_members)));
            }
            members.push((key, value.get()));
        }
        Ok(members)
    }
}

impl<'a> Visitor<'a> for MemberVisitor {
    type Value = Members<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        self.collect(|_| map.next_entry())
    }

    /// PHP writes a list when there are no keys, or they are 0, 1, 2 and so on.
    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        self.collect(|index| Ok(list.next_element()?.map(|value| (index.to_string(), value))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: Limits = Limits { file_bytes: 1000, keys: 5, weight: 100, weight_setting: "", elements: 100 };

    fn complaint(text: &str) -> String {
        parse(text.as_bytes(), LIMITS).err().expect("it is refused").to_string()
    }

    #[test]
    fn records_come_back_as_they_were_rendered() {
        let text = r#"{"a": [1, {"b": 2.5}], "mark": null,
            "__zm_cache__": {"version": 1, "deadlines": {"brief": "12"}, "escaped": {"brief": "float:INF"}}}"#;
        let records = parse(text.as_bytes(), LIMITS).unwrap().records;
        assert_eq!(records["mark"], Record { is_marked: true, ..Record::default() });
        assert_eq!(records["brief"].deadline, Some(12));
        assert_eq!(parse(&super::super::render(&records), LIMITS).unwrap().records, records);
    }

    #[test]
    fn damage_names_its_line_and_a_common_cause() {
        let complaint = complaint("{\n\"a\": 1,\n// b\n}");
        assert!(complaint.starts_with("line 3: ") && complaint.ends_with("JSON has no comments"), "{complaint}");
    }

    #[test]
    fn a_later_version_and_too_many_keys_are_refused() {
        assert!(complaint(r#"{"__zm_cache__": {"version": 2}}"#).contains("format version 2 is unknown"));
        assert!(complaint("[1, 2, 3, 4, 5, 6]").contains("more than 5 keys"));
    }
}
