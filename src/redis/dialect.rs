//! The families of clients, which differ in how they take a script.

use super::notes::Note;
use super::reply::{is_instance, try_call};
use crate::zend::{OwnedArray, PhpResult, Zval};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// `eval($script, $keyCount, ...$arguments)`
    Predis,
    /// `eval($script, $arguments, $keyCount)`
    Phpredis,
    /// As phpredis, but on the key's node: `RedisArray` itself would choose a node by the script's text.
    RedisArray,
}

const ALL: [Dialect; 3] = [Dialect::Predis, Dialect::Phpredis, Dialect::RedisArray];
const KNOWN_CLASSES: [(&str, Dialect); 6] = [
    ("Redis", Dialect::Phpredis),
    ("Predis\\ClientInterface", Dialect::Predis),
    ("RedisCluster", Dialect::Phpredis),
    ("RedisArray", Dialect::RedisArray),
    ("Relay\\Relay", Dialect::Phpredis),
    ("Relay\\Cluster", Dialect::Phpredis),
];

impl Dialect {
    /// None for a wrapper.
    pub fn by_class(client: &Zval) -> Option<Self> {
        KNOWN_CLASSES.into_iter().find(|(class, _)| is_instance(client, class)).map(|(_, dialect)| dialect)
    }

    /// None for a wrapper that has not been found out.
    pub fn of(client: &Zval) -> PhpResult<Option<Self>> {
        if let Some(dialect) = Self::by_class(client) {
            return Ok(Some(dialect));
        }
        let noted = Note::Dialect.of(client)?.as_int();
        Ok(ALL.into_iter().find(|dialect| noted == Some(*dialect as i64)))
    }

    pub fn note_for(self, wrapper: &Zval) -> PhpResult<()> {
        Note::Dialect.set(wrapper, self as i64)
    }

    pub fn eval_arguments(self, script: &str, keys: &[Zval], arguments: &[Zval]) -> Vec<Zval> {
        let key_count = Zval::from(keys.len() as u64);
        let all = keys.iter().chain(arguments).cloned();
        match self {
            Self::Predis => [script.into(), key_count].into_iter().chain(all).collect(),
            Self::Phpredis | Self::RedisArray => vec![script.into(), all.collect::<OwnedArray>().into(), key_count],
        }
    }
}

/// Whether it is a `RedisArray`, or wraps one. Ask this before calling a method without a key, which is fatal there.
pub fn is_array(client: &Zval) -> PhpResult<bool> {
    if let Some(dialect) = Dialect::by_class(client) {
        return Ok(dialect == Dialect::RedisArray);
    }
    let noted = Note::IsArray.of(client)?;
    if !noted.is_null() {
        return Ok(noted.is_truthy());
    }
    let has_hosts = try_call(client, "_hosts", &[])?.is_some_and(|hosts| hosts.as_array().is_some());
    Note::IsArray.set(client, has_hosts)?;
    Ok(has_hosts)
}

/// The client that has an array's connection for this key.
pub fn node_of(array: &Zval, key: &Zval) -> PhpResult {
    let host = array.call_method("_target", std::slice::from_ref(key))?;
    array.call_method("_instance", &[host])
}
