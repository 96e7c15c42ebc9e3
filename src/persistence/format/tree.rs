//! One value, and parsing it from its text within the limits.

use std::borrow::Cow;
use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use indexmap::IndexMap;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::{Json, Limits, cause_of};

const MAX_DEPTH: usize = 512;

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

impl Key<'_> {
    /// As PHP, which makes an int of a key that is written as it would write that int.
    fn of(bytes: Vec<u8>) -> Self {
        let int = std::str::from_utf8(&bytes).ok().and_then(|text| text.parse::<i64>().ok());
        int.filter(|int| int.to_string().as_bytes() == bytes).map_or(Self::String(bytes.into()), Self::Int)
    }

    pub fn is_index(&self, index: usize) -> bool {
        matches!(*self, Self::Int(int) if usize::try_from(int) == Ok(index))
    }
}

impl Json {
    pub fn tree(&self, limits: Limits) -> Result<Tree<'static>, Unfit> {
        let mut parser = serde_json::Deserializer::from_str(&self.text);
        parser.disable_recursion_limit();
        let mut reader = Reader { limits, is_escaped: self.is_escaped, depth: 0, weight: 0, elements: 0 };
        reader.deserialize(&mut parser).map_err(|error| Unfit(cause_of(&error)))
    }
}

struct Reader {
    limits: Limits,
    is_escaped: bool,
    depth: usize,
    weight: usize,
    elements: usize,
}

impl Reader {
    fn spend<E: Error>(&mut self, bytes: usize, elements: usize) -> Result<(), E> {
        self.weight += bytes + elements;
        self.elements += elements;
        if self.elements > self.limits.elements {
            Err(E::custom(Unfit::too_large()))
        } else if self.weight > self.limits.weight {
            let limit = self.limits.weight;
            Err(E::custom(format!("the value is longer than {limit} bytes; raise zm_cache.light_cache.max_strlen")))
        } else {
            Ok(())
        }
    }

    fn bytes<E: Error>(&self, text: &str) -> Result<Vec<u8>, E> {
        let after = |prefix| text.strip_prefix(prefix).filter(|_| self.is_escaped);
        match after(BYTES) {
            Some(digits) => BASE64_STANDARD.decode(digits).map_err(|error| E::custom(format!("bad base64: {error}"))),
            None => Ok(after(TEXT).unwrap_or(text).into()),
        }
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
    type Value = Tree<'static>;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = Tree<'static>;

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

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        if let Some(float) = text.strip_prefix(FLOAT).filter(|_| self.is_escaped) {
            return float.parse().map(Tree::Float).map_err(E::custom);
        }
        let bytes = self.bytes(text)?;
        self.spend(bytes.len(), 0).map(|()| Tree::String(bytes.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        self.nested(|reader| {
            let mut elements = Vec::new();
            for index in 0.. {
                let Some(element) = list.next_element_seed(&mut *reader)? else { break };
                reader.spend(0, 1)?;
                elements.push((Key::Int(index), element));
            }
            Ok(Tree::Array(elements))
        })
    }

    /// As in PHP, a repeated key keeps its first place and its last value.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        self.nested(|reader| {
            let mut elements = IndexMap::new();
            while let Some(name) = map.next_key::<String>()? {
                let key = Key::of(reader.bytes(&name)?);
                reader.spend(if let Key::String(bytes) = &key { bytes.len() } else { 0 }, 1)?;
                elements.insert(key, map.next_value_seed(&mut *reader)?);
            }
            Ok(Tree::Array(elements.into_iter().collect()))
        })
    }
}
