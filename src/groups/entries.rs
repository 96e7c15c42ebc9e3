//! Entries in groups, which are cleared in constant time, and whose old values never outlive a change.
//!
//! The namespace has a random *token*, and so has each group. Their exclusive or is the group's *generation*. An entry
//! is stored as the *record* `[generation, value]`, and counts only while that is still its group's generation. To clear
//! is to delete a token, which needs no room; the next writer makes another. A token that is evicted has the same
//! effect, so it can cost hits but never bring a value back. A record's name has no generation in it, so a writer that
//! has missed a clear still replaces the old value, and clearing leaves no more records than there were keys.
//!
//! A change that fails deletes the record. If that fails too, a clear of the namespace is *pending*: until it has been
//! done, this machine reads nothing and changes nothing.

use zm_store::Deadline;

use super::names::{self, TOKEN_OF_ALL};
use super::pending_clear::PendingClear;
use super::shelf::{Seen, Shelf};
use crate::zend::{OwnedArray, PhpResult, Zval};

const GENERATION: i64 = 0;
const VALUE: i64 = 1;
/// Where each write of a record evicts its tokens, `add` would else never end.
const MAX_REWRITES: u32 = 3;

pub struct Entries<'a> {
    pub shelf: Shelf<'a>,
    pub pending: PendingClear,
}

/// An entry as it was at one moment.
struct Current {
    value: Option<Zval>,
    generation: i64,
    seen: Seen,
}

impl Entries<'_> {
    pub fn get(&self, group: &[u8], key: &[u8]) -> PhpResult<Option<Zval>> {
        if !self.is_usable()? {
            return Ok(None);
        }
        let read = self.shelf.read(&[&names::entry(group, key), TOKEN_OF_ALL, &names::token_of(group)])?;
        let [record, of_all, of_group] = read.as_slice() else { return Ok(None) };
        Ok(value_in(record.as_ref(), generation_from(of_all.as_ref(), of_group.as_ref())))
    }

    /// In the order of the keys. It may end early.
    pub fn get_many(&self, group: &[u8], keys: &[&[u8]]) -> PhpResult<Vec<Option<Zval>>> {
        if keys.is_empty() || !self.is_usable()? {
            return Ok(Vec::new());
        }
        let mut names: Vec<_> = keys.iter().map(|key| names::entry(group, key)).collect();
        names.extend([TOKEN_OF_ALL.to_vec(), names::token_of(group)]);
        let read = self.shelf.read(&names.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        let [records @ .., of_all, of_group] = read.as_slice() else { return Ok(Vec::new()) };
        let generation = generation_from(of_all.as_ref(), of_group.as_ref());
        Ok(records.iter().map(|record| value_in(record.as_ref(), generation)).collect())
    }

    pub fn set(&self, group: &[u8], key: &[u8], value: &Zval, deadline: Deadline) -> PhpResult<bool> {
        if !self.is_usable()? {
            return Ok(false);
        }
        let name = names::entry(group, key);
        if let Some(generation) = self.generation_to_write(group)?
            && self.shelf.put(&name, &record(generation, value), deadline)?
        {
            return Ok(true);
        }
        self.remove(&name)?;
        Ok(false)
    }

    /// False if the key is present. None if the value cannot be stored.
    pub fn add(&self, group: &[u8], key: &[u8], value: &Zval, deadline: Deadline) -> PhpResult<Option<bool>> {
        if self.get(group, key)?.is_some() {
            return Ok(Some(false));
        }
        if self.pending.exists() {
            return Ok(None);
        }
        let name = names::entry(group, key);
        // The first try takes it that there is no record at all, which usually saves a trip to Redis.
        let Some(generation) = self.generation_to_write(group)? else { return Ok(None) };
        let mut current = Current { value: None, generation, seen: Seen::ABSENT };
        let mut rewrites_left = MAX_REWRITES;
        while current.value.is_none() {
            match self.shelf.swap(&name, &current.seen, &record(current.generation, value), deadline)? {
                // The write may have brought news of a clear. Others would not see this record then, and add their own.
                Some(true) if rewrites_left > 0 && self.has_moved_on(group, current.generation)? => rewrites_left -= 1,
                Some(false) => {}
                outcome => return Ok(outcome),
            }
            let Some(now) = self.current(group, &name)? else { return Ok(None) };
            current = now;
        }
        Ok(Some(false))
    }

    /// Stores what `change` makes of an entry's value and deadline, and starts over if another worker was quicker.
    /// False if the key is absent. None if the result cannot be stored.
    pub fn update(
        &self,
        group: &[u8],
        key: &[u8],
        change: impl Fn(Zval, Deadline) -> PhpResult<(Zval, Deadline)>,
    ) -> PhpResult<Option<bool>> {
        if !self.is_usable()? {
            return Ok(None);
        }
        let name = names::entry(group, key);
        while let Some(current) = self.current(group, &name)? {
            let is_present = current.value.is_some();
            let (value, deadline) = match current.value {
                Some(value) => change(value, current.seen.deadline)?,
                // An absent key is deleted: there may be copies of what Redis has evicted, or a process that can restore it.
                None => (Zval::NULL, Deadline::at_ms(0)),
            };
            match self.shelf.swap(&name, &current.seen, &record(current.generation, &value), deadline)? {
                Some(true) => return Ok(Some(is_present)),
                Some(false) => {}
                None => break,
            }
        }
        self.remove(&name)?;
        Ok(None)
    }

    /// False if the key was absent. None if that is not known.
    pub fn delete(&self, group: &[u8], key: &[u8]) -> PhpResult<Option<bool>> {
        let was_present = self.get(group, key)?.is_some();
        if self.pending.exists() {
            return Ok(None);
        }
        Ok(self.remove(&names::entry(group, key))?.map(|had_record| had_record && was_present))
    }

    pub fn clear_group(&self, group: &[u8]) -> PhpResult<bool> {
        Ok(self.is_usable()? && self.remove(&names::token_of(group))?.is_some())
    }

    pub fn clear(&self) -> PhpResult<bool> {
        if self.pending.exists() { self.recover() } else { Ok(self.remove(TOKEN_OF_ALL)?.is_some()) }
    }

    /// Does the clear that is pending, if one is. False if it still is.
    pub fn recover(&self) -> PhpResult<bool> {
        if !self.pending.exists() {
            return Ok(true);
        }
        if self.remove(TOKEN_OF_ALL)?.is_none() {
            return Ok(false);
        }
        self.pending.remove();
        // Again, for the changes that other workers have left out since the first time.
        Ok(self.remove(TOKEN_OF_ALL)?.is_some())
    }

    #[inline]
    fn is_usable(&self) -> PhpResult<bool> {
        Ok(!self.pending.exists() || (self.pending.take_turn() && self.recover()?))
    }

    fn remove(&self, name: &[u8]) -> PhpResult<Option<bool>> {
        let removed = self.shelf.remove(name);
        if !matches!(removed, Ok(Some(_))) {
            self.pending.record();
        }
        removed
    }

    /// The tokens are read after the record, so a record of a later generation is never taken for an old one.
    fn current(&self, group: &[u8], name: &[u8]) -> PhpResult<Option<Current>> {
        let seen = self.shelf.look(&[name, TOKEN_OF_ALL, &names::token_of(group)])?;
        let Ok([seen, of_all, of_group]) = <[Seen; 3]>::try_from(seen.unwrap_or_default()) else { return Ok(None) };
        let Some(generation) = self.complete_tokens(group, [of_all.record, of_group.record])? else { return Ok(None) };
        Ok(Some(Current { value: value_in(seen.record.as_ref(), Some(generation)), generation, seen }))
    }

    fn has_moved_on(&self, group: &[u8], generation: i64) -> PhpResult<bool> {
        Ok(self.generation_to_write(group)?.is_some_and(|now| now != generation))
    }

    fn generation_to_write(&self, group: &[u8]) -> PhpResult<Option<i64>> {
        self.complete_tokens(group, self.shelf.read(&[TOKEN_OF_ALL, &names::token_of(group)])?)
    }

    /// The generation, once the missing tokens are made. That also ends the copies of one that Redis has evicted.
    /// None if they cannot be stored.
    fn complete_tokens(&self, group: &[u8], tokens: impl IntoIterator<Item = Option<Zval>>) -> PhpResult<Option<i64>> {
        let mut generation = 0;
        for (name, token) in [TOKEN_OF_ALL, &names::token_of(group)].iter().zip(tokens) {
            let token = match token.and_then(|token| token.as_int()) {
                Some(token) => Some(token),
                None => self.make_token(name)?,
            };
            let Some(token) = token else { return Ok(None) };
            generation ^= token;
        }
        Ok(Some(generation))
    }

    /// Gives another worker's, if that was first.
    #[cold]
    fn make_token(&self, name: &[u8]) -> PhpResult<Option<i64>> {
        let Ok(token) = getrandom::u64().map(u64::cast_signed) else { return Ok(None) };
        let mut seen = Seen::ABSENT;
        loop {
            match self.shelf.swap(name, &seen, &token.into(), Deadline::NEVER)? {
                Some(true) => return Ok(Some(token)),
                Some(false) => {}
                None => return Ok(None),
            }
            let Some(now) = self.shelf.look(&[name])?.and_then(|mut seen| seen.pop()) else { return Ok(None) };
            if let Some(theirs) = now.record.as_ref().and_then(Zval::as_int) {
                return Ok(Some(theirs));
            }
            seen = now;
        }
    }
}

#[inline]
fn generation_from(of_all: Option<&Zval>, of_group: Option<&Zval>) -> Option<i64> {
    Some(of_all?.as_int()? ^ of_group?.as_int()?)
}

fn record(generation: i64, value: &Zval) -> Zval {
    OwnedArray::from_iter([generation.into(), value.clone()]).into()
}

#[inline]
fn value_in(record: Option<&Zval>, generation: Option<i64>) -> Option<Zval> {
    let record = record?.as_array()?;
    if record.at(GENERATION)?.as_int()? == generation? { record.at(VALUE) } else { None }
}
