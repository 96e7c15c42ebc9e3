//! One value, and parsing it from its text within the limits.

use std::borrow::Cow;
use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use indexmap::IndexMap;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::records::{Json, Limits, cause_of};

pub const MAX_DEPTH: usize = 512;
/// Up to this many, comparing is quicker than hashing.
const FEW_KEYS: usize = 16;

/// The prefixes of an escaped value's strings.
pub(super) const BYTES: &str = "base64:";
pub(super) const FLOAT: &str = "float:";
pub(super) const TEXT: &str = "text:";

#[derive(Debug, PartialEq)]
pub enum Tree<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(Cow<'a, [u8]>),
    /// The keys are distinct.
    Array(Vec<(Key<'a>, Self)>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Int(i64),
    String(Cow<'a, [u8]>),
}

/// Why a value cannot be taken.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unfit(pub String);

impl Unfit {
    pub fn too_large() -> Self {
        Self("the value is too large; raise zm_cache.memory".into())
    }
}

impl<'a> Key<'a> {
    /// As PHP, which makes an int of a key that is written as it would write that int.
    fn of(bytes: Cow<'a, [u8]>) -> Self {
        let is_plain = matches!(*bytes, [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..]);
        if is_plain && let Some(int) = std::str::from_utf8(&bytes).ok().and_then(|digits| digits.parse().ok()) {
            return Self::Int(int);
        }
        Self::String(bytes)
    }

    pub fn is_index(&self, index: usize) -> bool {
        matches!(*self, Self::Int(int) if usize::try_from(int) == Ok(index))
    }
}

impl Json {
    pub fn tree(&self, limits: Limits) -> Result<Tree<'_>, Unfit> {
        let mut parser = serde_json::Deserializer::from_str(&self.text);
        parser.disable_recursion_limit();
        let mut reader = Reader { limits, is_escaped: self.is_escaped, depth: 0, string_bytes: 0, elements: 0 };
        let tree = reader.deserialize(&mut parser).map_err(|error| Unfit(cause_of(&error)))?;
        reader.check().map(|()| tree)
    }
}

struct Reader {
    limits: Limits,
    is_escaped: bool,
    depth: usize,
    string_bytes: usize,
    elements: usize,
}

impl Reader {
    fn count_element<E: Error>(&mut self) -> Result<(), E> {
        self.elements += 1;
        self.check().map_err(E::custom)
    }

    fn check(&self) -> Result<(), Unfit> {
        let limit = self.limits.weight;
        if self.elements > self.limits.elements {
            Err(Unfit::too_large())
        } else if self.string_bytes + self.elements > limit {
            Err(Unfit(format!("the value is longer than {limit} bytes; raise {}", self.limits.weight_setting)))
        } else {
            Ok(())
        }
    }

    fn string<'t, 'a, E: Error>(&mut self, text: &'t str, keep: fn(&'t [u8]) -> Cow<'a, [u8]>) -> Result<Tree<'a>, E> {
        let after = |prefix| if self.is_escaped { text.strip_prefix(prefix) } else { None };
        if let Some(float) = after(FLOAT) {
            return float.parse().map(Tree::Float).map_err(E::custom);
        }
        let bytes = match after(BYTES) {
            Some(digits) => BASE64_STANDARD.decode(digits).map_err(|_| E::custom("the base64 is broken"))?.into(),
            None => keep(after(TEXT).unwrap_or(text).as_bytes()),
        };
        self.string_bytes += bytes.len();
        Ok(Tree::String(bytes))
    }

    fn nested<T, E: Error>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        if self.depth == MAX_DEPTH {
            return Err(E::custom(format!("the value is nested deeper than {MAX_DEPTH} levels")));
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader {
    type Value = Tree<'de>;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = Tree<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Tree::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Self::Value, E> {
        Ok(Tree::Bool(flag))
    }

    fn visit_i64<E>(self, int: i64) -> Result<Self::Value, E> {
        Ok(Tree::Int(int))
    }

    #[expect(clippy::cast_precision_loss, reason = "PHP too makes a float of an int that is too large")]
    fn visit_u64<E>(self, int: u64) -> Result<Self::Value, E> {
        Ok(i64::try_from(int).map_or(Tree::Float(int as f64), Tree::Int))
    }

    fn visit_f64<E>(self, float: f64) -> Result<Self::Value, E> {
        Ok(Tree::Float(float))
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<Self::Value, E> {
        self.string(text, Cow::Borrowed)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        self.string(text, |bytes| bytes.to_vec().into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        self.nested(|reader| {
            let mut elements = Vec::new();
            for index in 0.. {
                let Some(element) = list.next_element_seed(&mut *reader)? else { break };
                reader.count_element()?;
                elements.push((Key::Int(index), element));
            }
            Ok(Tree::Array(elements))
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        self.nested(|reader| {
            let mut elements = Vec::new();
            while let Some(name) = map.next_key_seed(&mut *reader)? {
                let Tree::String(name) = name else { return Err(A::Error::custom("a key cannot be a float")) };
                let len = name.len();
                let key = Key::of(name);
                // An int key weighs nothing.
                reader.string_bytes -= if matches!(key, Key::Int(_)) { len } else { 0 };
                elements.push((key, map.next_value_seed(&mut *reader)?));
                reader.count_element()?;
            }
            Ok(Tree::Array(without_repeats(elements)))
        })
    }
}

/// As in PHP, a repeated key keeps its first place and its last value.
fn without_repeats<'a>(elements: Vec<(Key<'a>, Tree<'a>)>) -> Vec<(Key<'a>, Tree<'a>)> {
    let is_new = |(index, (key, _)): (usize, &(Key, Tree))| elements[..index].iter().all(|(other, _)| other != key);
    if elements.len() <= FEW_KEYS && elements.iter().enumerate().all(is_new) {
        return elements;
    }
    elements.into_iter().collect::<IndexMap<_, _>>().into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: Limits = Limits { file_bytes: 1000, keys: 10, weight: 8, weight_setting: "the setting", elements: 4 };

    fn json(text: &str, is_escaped: bool) -> Json {
        Json { text: text.into(), is_escaped, is_verbatim: false }
    }

    #[test]
    fn only_a_key_that_php_would_write_so_is_an_int() {
        let key = |text: &'static str| Key::of(text.as_bytes().into());
        assert_eq!(key("0"), Key::Int(0));
        assert_eq!(key("-12"), Key::Int(-12));
        for text in ["", "01", "-0", "+1", "1.0", "1 ", "9223372036854775808"] {
            assert_eq!(key(text), Key::String(text.as_bytes().into()));
        }
    }

    #[test]
    fn a_repeated_key_keeps_its_first_place_and_its_last_value() {
        let expected = Tree::Array(vec![(Key::Int(7), Tree::Int(3)), (Key::Int(5), Tree::Int(2))]);
        assert_eq!(json(r#"{"7": 1, "5": 2, "7": 3}"#, false).tree(LIMITS).unwrap(), expected);
    }

    #[test]
    fn prefixes_count_only_in_an_escaped_value() {
        let string = |bytes: &'static [u8]| Tree::String(bytes.into());
        assert_eq!(json(r#""base64:/w==""#, true).tree(LIMITS).unwrap(), string(b"\xff"));
        assert_eq!(json(r#""text:float:1""#, true).tree(LIMITS).unwrap(), string(b"float:1"));
        assert_eq!(json(r#""float:INF""#, true).tree(LIMITS).unwrap(), Tree::Float(f64::INFINITY));
        assert_eq!(json(r#""text:a""#, false).tree(LIMITS).unwrap(), string(b"text:a"));
    }

    #[test]
    fn a_value_past_a_limit_is_refused_with_the_setting_to_raise() {
        let refusal = |text| json(text, false).tree(LIMITS).err().map(|unfit| unfit.0);
        assert_eq!(refusal(r#""12345678""#), None);
        assert_eq!(refusal(r#""123456789""#).unwrap(), "the value is longer than 8 bytes; raise the setting");
        assert_eq!(refusal("[1, 2, 3, 4]"), None);
        assert_eq!(refusal("[1, 2, 3, 4, 5]").unwrap(), Unfit::too_large().0);
    }
}
