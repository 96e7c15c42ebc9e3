//! A pool's deferred items. Each is frozen when it is deferred, so committing to the table runs no PHP code.

use std::borrow::Cow;

use zm_store::{Body, Deadline, Value};

use super::item::Contents;
use super::lifetime;
use super::namespace::{self, Namespace};
use crate::origin::{Entries, Text, Write};
use crate::request;
use crate::value::stored;
use crate::zend::{Object, OwnedArray, PhpResult, Property, Zval};

/// By key: `[value, null, deadline]`, or for an array or an object, `[its stored bytes, their tag, deadline]`.
pub const QUEUE: Property = Property::new(namespace::PROPERTY_COUNT, "deferred");
const DATA: i64 = 0;
const TAG: i64 = 1;
const DEADLINE: i64 = 2;

pub struct Deferred {
    data: Zval,
    tag: Option<u8>,
    deadline: Deadline,
}

impl Deferred {
    fn parse(record: &Zval) -> Option<Self> {
        let record = record.as_array()?;
        Some(Self {
            data: record.at(DATA)?,
            tag: record.at(TAG)?.as_int().and_then(|tag| u8::try_from(tag).ok()),
            deadline: lifetime::from_property(&record.at(DEADLINE)?)?,
        })
    }

    /// None once it has expired.
    pub fn value(self) -> PhpResult<Option<Zval>> {
        match self.tag {
            _ if self.deadline.has_passed() => Ok(None),
            Some(tag) => request::reader().decoder.thaw(tag, self.data.as_bytes().unwrap_or_default()),
            None => Ok(Some(self.data)),
        }
    }

    fn commit(&self, namespace: &Namespace, name: &[u8]) -> bool {
        let write = |value: Value| namespace.write(name, value, self.deadline);
        match self.tag {
            // Reflection can put anything in the queue.
            Some(tag) => {
                let value = Value { tag, body: Body::Bytes(self.data.as_bytes().unwrap_or_default()) };
                stored::check(value).is_ok() && write(value)
            }
            None => {
                matches!(request::encoder().plain(&self.data, usize::MAX), Ok(Ok(encoded)) if write(encoded.value()))
            }
        }
    }
}

#[inline]
pub fn find(pool: &Object, name: &[u8]) -> Option<Deferred> {
    Deferred::parse(&pool.get(QUEUE).as_array().filter(|queue| queue.len() != 0)?.get(name)?)
}

/// False if the value cannot be stored.
pub fn add(pool: &Object, namespace: &[u8], item: &Contents) -> PhpResult<bool> {
    let Some(encoded) = request::encode_for_pool(namespace, &item.value)? else { return Ok(false) };
    let (data, tag) = match encoded.value() {
        Value { tag, body: Body::Bytes(bytes) } if tag != stored::tag::SHORT_STRING => {
            (bytes.into(), Some(i64::from(tag)))
        }
        _ => (item.value.clone(), None),
    };
    let deadline = lifetime::to_property(Some(Namespace::of(pool).or_default(item.deadline)));
    change(pool, |queue| queue.set(item.name(), OwnedArray::from_iter([data, tag.into(), deadline])));
    Ok(true)
}

#[inline]
pub fn forget(pool: &Object, name: &[u8]) {
    if find(pool, name).is_some() {
        change(pool, |queue| queue.remove(name));
    }
}

pub fn take_all(pool: &Object) -> Zval {
    pool.replace(QUEUE, Zval::empty_array())
}

/// False if any item could not be stored.
pub fn commit(pool: &Object) -> PhpResult<bool> {
    let queue = take_all(pool);
    let namespace = Namespace::of(pool);
    let Some(queue) = queue.as_array().filter(|queue| queue.len() != 0) else { return Ok(true) };
    let items = queue.iter().filter_map(|(key, record)| {
        let name = Cow::from(key.key_name().into_owned());
        if super::key::is_valid(&name) { Some((name, Deferred::parse(&record)?)) } else { None }
    });
    let saved = match namespace.at_origin() {
        Some(entries) => commit_to_origin(&entries, &items.collect::<Vec<_>>())?,
        None => items.filter(|(name, item)| item.commit(&namespace, name)).count(),
    };
    Ok(saved == queue.len())
}

/// How many are known to be saved.
fn commit_to_origin(entries: &Entries, items: &[(Cow<[u8]>, Deferred)]) -> PhpResult<usize> {
    let mut writes = Vec::new();
    for (name, item) in items {
        let text = item.tag.map_or_else(|| Text::of(&item.data), |tag| Text::of_stored(tag, &item.data))?;
        writes.extend(text.map(|text| Write { name, content: Some((text, item.deadline)) }));
    }
    Ok(entries.write(&writes)?.map_or(0, |_| writes.len()))
}

fn change(pool: &Object, edit: impl FnOnce(&mut OwnedArray)) {
    let mut queue = OwnedArray::from(take_all(pool));
    edit(&mut queue);
    pool.set(QUEUE, queue);
}
