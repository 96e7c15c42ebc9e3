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

use super::origin_writer::{IfPresent, OriginWriter};
use super::pending_clear::PendingClear;
use super::record::{self, Draft, generation_from, value_in};
use super::shelf::{self, Seen, Shelf};
use crate::group_names::{self as names, TOKEN_OF_ALL};
use crate::zend::{PhpResult, Zval};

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

    /// In the order of the keys.
    pub fn get_many(&self, group: &[u8], keys: &[&[u8]]) -> PhpResult<Vec<Option<Zval>>> {
        if keys.is_empty() || !self.is_usable()? {
            return Ok(vec![None; keys.len()]);
        }
        Ok(record::values_in(&self.shelf.read(&slices(&names::with_tokens(group, keys)))?))
    }

    /// For each key, whether its value was stored.
    pub fn set(&self, group: &[u8], keys: &[&[u8]], values: &[Zval], deadline: Deadline) -> PhpResult<Vec<bool>> {
        if keys.is_empty() || !self.is_usable()? {
            return Ok(vec![false; keys.len()]);
        }
        let names: Vec<_> = keys.iter().map(|key| names::entry(group, key)).collect();
        let mut stored = vec![false; keys.len()];
        match &self.shelf {
            Shelf::Table(store, namespace) => {
                if let Some(generation) = self.generation_to_write(group)? {
                    for ((name, value), is_stored) in names.iter().zip(values).zip(&mut stored) {
                        let record = record::new(generation, value);
                        *is_stored = shelf::put_in_table(store, namespace, name, &record, deadline)?;
                    }
                }
            }
            Shelf::Origin(origin) => {
                let (places, records) = drafts(&names, values, 0..keys.len())?;
                for (place, _) in places.into_iter().zip(origin.write(group, &records, deadline, IfPresent::Replace)?) {
                    stored[place] = true;
                }
            }
        }
        let failed: Vec<_> = names.iter().zip(&stored).filter(|(_, is_stored)| !**is_stored).collect();
        self.remove(&failed.into_iter().map(|(name, _)| name.as_slice()).collect::<Vec<_>>())?;
        Ok(stored)
    }

    /// For each key false if it is present, and None if its value cannot be stored.
    pub fn add(
        &self,
        group: &[u8],
        keys: &[&[u8]],
        values: &[Zval],
        deadline: Deadline,
    ) -> PhpResult<Vec<Option<bool>>> {
        match &self.shelf {
            Shelf::Table(..) => {
                keys.iter().zip(values).map(|(key, value)| self.add_by_swap(group, key, value, deadline)).collect()
            }
            Shelf::Origin(origin) if self.is_usable()? => self.add_at(origin, group, keys, values, deadline),
            Shelf::Origin(_) => Ok(vec![None; keys.len()]),
        }
    }

    fn add_at(
        &self,
        origin: &OriginWriter,
        group: &[u8],
        keys: &[&[u8]],
        values: &[Zval],
        deadline: Deadline,
    ) -> PhpResult<Vec<Option<bool>>> {
        let names = names::with_tokens(group, keys);
        let copies = record::values_in(&origin.entries.read_copies(&slices(&names))?);
        let mut added: Vec<_> = copies.iter().map(|copy| copy.as_ref().map(|_| false)).collect();
        let (places, records) = drafts(&names, values, (0..keys.len()).filter(|&place| added[place].is_none()))?;
        let written = origin.write(group, &records, deadline, IfPresent::Keep)?;
        for (&place, is_written) in places.iter().zip(&written) {
            added[place] = is_written.then_some(true);
        }
        if written.len() < records.len() {
            return Ok(added);
        }
        // Redis cannot tell a record that no longer restores. Reading also gives this machine a copy for the next time.
        let unsure: Vec<_> = (0..keys.len()).filter(|&place| added[place].is_none()).collect();
        let found = self.get_many(group, &unsure.iter().map(|&place| keys[place]).collect::<Vec<_>>())?;
        for (place, value) in unsure.into_iter().zip(found) {
            added[place] = match value {
                Some(_) => Some(false),
                None if places.contains(&place) => self.add_by_swap(group, keys[place], &values[place], deadline)?,
                None => None,
            };
        }
        Ok(added)
    }

    fn add_by_swap(&self, group: &[u8], key: &[u8], value: &Zval, deadline: Deadline) -> PhpResult<Option<bool>> {
        if self.get(group, key)?.is_some() {
            return Ok(Some(false));
        }
        if self.pending.exists() {
            return Ok(None);
        }
        let name = names::entry(group, key);
        // The first try takes it that there is no record at all, which usually saves a look.
        let Some(generation) = self.generation_to_write(group)? else { return Ok(None) };
        let mut current = Current { value: None, generation, seen: Seen::ABSENT };
        let mut rewrites_left = MAX_REWRITES;
        while current.value.is_none() {
            match self.shelf.swap(&name, &current.seen, &record::new(current.generation, value), deadline)? {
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
            match self.shelf.swap(&name, &current.seen, &record::new(current.generation, &value), deadline)? {
                Some(true) => return Ok(Some(is_present)),
                Some(false) => {}
                None => break,
            }
        }
        self.remove(&[&name])?;
        Ok(None)
    }

    /// For each key false if it was absent, and None if that is not known.
    pub fn delete(&self, group: &[u8], keys: &[&[u8]]) -> PhpResult<Vec<Option<bool>>> {
        let found = self.get_many(group, keys)?;
        let names: Vec<_> = keys.iter().map(|key| names::entry(group, key)).collect();
        let removed = if self.pending.exists() { None } else { self.remove(&slices(&names))? };
        Ok(found.iter().map(|value| removed.map(|count| count > 0 && value.is_some())).collect())
    }

    pub fn clear_group(&self, group: &[u8]) -> PhpResult<bool> {
        Ok(self.is_usable()? && self.remove_token(&names::token_of(group))?)
    }

    pub fn clear(&self) -> PhpResult<bool> {
        if self.pending.exists() { self.recover() } else { self.remove_token(TOKEN_OF_ALL) }
    }

    fn remove_token(&self, name: &[u8]) -> PhpResult<bool> {
        let removed = self.remove(&[name])?;
        if let (Shelf::Table(store, _), Some(1)) = (&self.shelf, removed) {
            store.note_flush();
        }
        Ok(removed.is_some())
    }

    /// Does the clear that is pending, if one is. False if it still is.
    pub fn recover(&self) -> PhpResult<bool> {
        if !self.pending.exists() {
            return Ok(true);
        }
        if self.remove(&[TOKEN_OF_ALL])?.is_none() {
            return Ok(false);
        }
        self.pending.remove();
        // Again, for the changes that other workers have left out since the first time.
        Ok(self.remove(&[TOKEN_OF_ALL])?.is_some())
    }

    #[inline]
    fn is_usable(&self) -> PhpResult<bool> {
        Ok(!self.pending.exists() || (self.pending.take_turn() && self.recover()?))
    }

    fn remove(&self, names: &[&[u8]]) -> PhpResult<Option<i64>> {
        let removed = self.shelf.remove(names);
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

fn slices(names: &[Vec<u8>]) -> Vec<&[u8]> {
    names.iter().map(Vec::as_slice).collect()
}

type Drafts<'a> = (Vec<usize>, Vec<(&'a [u8], Draft)>);

/// Those of the `wanted` places whose values can be stored, and their records.
fn drafts<'a>(names: &'a [Vec<u8>], values: &[Zval], wanted: impl Iterator<Item = usize>) -> PhpResult<Drafts<'a>> {
    let (mut places, mut records) = (Vec::new(), Vec::new());
    for place in wanted {
        if let Some(draft) = Draft::of(&values[place])? {
            places.push(place);
            records.push((names[place].as_slice(), draft));
        }
    }
    Ok((places, records))
}
