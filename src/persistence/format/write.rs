//! From values and records to text, laid out as the framework does.

use std::borrow::Cow;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use super::records::{Json, Limits, RESERVED, Record, Records, VERSION};
use super::tree::{BYTES, FLOAT, Key, TEXT, Tree, Unfit};

/// Deeper levels are indented no further, or the indentation would be most of the file.
const MAX_INDENT: usize = 12;
const USUAL_ELEMENT_BYTES: usize = 48;

/// The reserved member comes last: the framework stops loading at the first value that is too long for it.
pub fn render(records: &Records) -> Vec<u8> {
    let mut out = Printer::default();
    out.text.push(b'{');
    for (key, record) in records.iter().filter(|(_, record)| record.is_marked) {
        out.name(key, 1);
        out.raw(record.value.as_ref().filter(|value| !value.is_escaped).map_or("null", |value| &value.text));
        out.raw(",");
    }
    out.name(RESERVED, 1);
    out.raw("{");
    out.name("version", 2);
    out.scalar(&VERSION);
    out.section("deadlines", records, |record| record.deadline.map(|deadline| deadline.to_string()));
    out.section("expiring", records, |record| if record.is_marked { None } else { on_one_line(record, false) });
    out.section("escaped", records, |record| on_one_line(record, true));
    out.raw("\n    }\n}\n");
    out.text
}

fn on_one_line(record: &Record, is_escaped: bool) -> Option<String> {
    let value = record.value.as_ref().filter(|value| value.is_escaped == is_escaped);
    value.map(
        |value| if value.is_verbatim { value.text.clone() } else { value.text.lines().map(str::trim_ascii).collect() },
    )
}

impl Json {
    pub fn of(tree: &Tree, limits: Limits) -> Result<Self, Unfit> {
        // In the flat object, null is a mark without a value.
        let is_escaped = *tree == Tree::Null || needs_escapes(tree);
        let room = if let Tree::Array(elements) = tree { elements.len() * USUAL_ELEMENT_BYTES } else { 0 };
        let mut out = Printer { text: Vec::with_capacity(room), is_escaped };
        out.value(tree, 1, limits.file_bytes)?;
        Ok(Self { text: String::from_utf8(out.text).expect("JSON is UTF-8"), is_escaped, is_verbatim: false })
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }
}

fn needs_escapes(tree: &Tree) -> bool {
    let is_binary = |bytes: &[u8]| !bytes.is_ascii() && std::str::from_utf8(bytes).is_err();
    match tree {
        Tree::Float(float) => !float.is_finite(),
        Tree::String(bytes) => is_binary(bytes),
        Tree::Array(elements) => elements
            .iter()
            .any(|(key, value)| matches!(key, Key::String(bytes) if is_binary(bytes)) || needs_escapes(value)),
        _ => false,
    }
}

#[derive(Default)]
struct Printer {
    text: Vec<u8>,
    is_escaped: bool,
}

impl Printer {
    fn section(&mut self, name: &str, records: &Records, text_of: impl Fn(&Record) -> Option<String>) {
        let mut members = records.iter().filter_map(|(key, record)| Some((key, text_of(record)?))).peekable();
        if members.peek().is_none() {
            return;
        }
        self.raw(",");
        self.name(name, 2);
        for (index, (key, text)) in members.enumerate() {
            self.raw(if index == 0 { "{" } else { "," });
            self.name(key, 3);
            self.raw(&text);
        }
        self.line(2);
        self.raw("}");
    }

    fn value(&mut self, tree: &Tree, depth: usize, max_bytes: usize) -> Result<(), Unfit> {
        match tree {
            Tree::Null => self.raw("null"),
            Tree::Bool(flag) => self.scalar(flag),
            Tree::Int(int) => self.scalar(int),
            Tree::Float(float) if float.is_finite() => self.scalar(float),
            Tree::Float(float) => self.scalar(&format!("{FLOAT}{}", float.to_string().to_uppercase())),
            Tree::String(bytes) => self.scalar(&self.string(bytes)),
            Tree::Array(elements) if elements.is_empty() => self.raw("[]"),
            Tree::Array(elements) => {
                let is_list = elements.iter().enumerate().all(|(index, (key, _))| key.is_index(index));
                let open = if is_list { "[" } else { "{" };
                let close = if is_list { "]" } else { "}" };
                for (index, (key, value)) in elements.iter().enumerate() {
                    self.raw(if index == 0 { open } else { "," });
                    match key {
                        _ if is_list => self.line(depth + 1),
                        Key::Int(int) => self.name(&int.to_string(), depth + 1),
                        Key::String(bytes) => self.name(&self.string(bytes), depth + 1),
                    }
                    self.value(value, depth + 1, max_bytes)?;
                }
                self.line(depth);
                self.raw(close);
            }
        }
        if self.text.len() > max_bytes { Err(Unfit::too_large()) } else { Ok(()) }
    }

    fn string<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        match std::str::from_utf8(bytes) {
            Ok(text) if self.is_escaped && [BYTES, FLOAT, TEXT].iter().any(|prefix| text.starts_with(prefix)) => {
                format!("{TEXT}{text}").into()
            }
            Ok(text) => text.into(),
            Err(_) => format!("{BYTES}{}", BASE64_STANDARD.encode(bytes)).into(),
        }
    }

    fn name(&mut self, name: &str, depth: usize) {
        self.line(depth);
        self.scalar(name);
        self.raw(": ");
    }

    fn line(&mut self, depth: usize) {
        self.text.push(b'\n');
        self.text.resize(self.text.len() + 4 * depth.min(MAX_INDENT), b' ');
    }

    fn scalar(&mut self, scalar: &(impl Serialize + ?Sized)) {
        serde_json::to_writer(&mut self.text, scalar).expect("a scalar can be written to memory");
    }

    fn raw(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: Limits = Limits { file_bytes: 100, keys: 10, weight: 100, weight_setting: "", elements: 10 };

    fn text(tree: &Tree) -> String {
        Json::of(tree, LIMITS).unwrap().text.lines().map(str::trim_ascii).collect()
    }

    #[test]
    fn only_keys_in_order_from_zero_make_a_list() {
        let array = |keys: [i64; 2]| Tree::Array(keys.map(|key| (Key::Int(key), Tree::Null)).into());
        assert_eq!(text(&array([0, 1])), "[null,null]");
        assert_eq!(text(&array([1, 0])), r#"{"1": null,"0": null}"#);
    }

    #[test]
    fn what_json_cannot_hold_is_escaped_and_read_back() {
        let tree = Tree::Array(vec![
            (Key::String(b"\xff".into()), Tree::Float(f64::NEG_INFINITY)),
            (Key::Int(1), Tree::String(b"float:1".into())),
        ]);
        assert_eq!(text(&tree), r#"{"base64:/w==": "float:-INF","1": "text:float:1"}"#);
        assert_eq!(Json::of(&tree, LIMITS).unwrap().tree(LIMITS).unwrap(), tree);
    }

    #[test]
    fn a_text_longer_than_the_file_may_be_is_refused() {
        assert!(Json::of(&Tree::String(vec![b'x'; LIMITS.file_bytes].into()), LIMITS).is_err());
    }
}
