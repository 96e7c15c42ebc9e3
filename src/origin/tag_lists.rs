//! Lists of the entries that have a tag, so that flushing the tag can free their memory in Redis.
//!
//! No answer depends on a list: a tag is flushed by deleting its id, which is an entry like any other. The list has the
//! id's name after an `@`, which no key of a pool has. Each of its *lines* names an entry and then the ids of all of its
//! tags, with spaces between them, so that an entry leaves all its lists together.

use super::entries::{BATCH, Entries};
use super::protocol::Command;
use super::scripts;
use super::trips::Purpose;
use crate::zend::{PhpResult, Zval};

impl Entries<'_> {
    /// For after each change to a tagged entry. No name has a space.
    pub fn list_under(&self, name: &[u8], ids: &[&[u8]]) -> PhpResult<bool> {
        let lists: Vec<_> = ids.iter().map(|id| list_of(id)).collect();
        let mut companions = vec![name];
        companions.extend(ids.iter().zip(&lists).flat_map(|(id, list)| [*id, list]));
        let line = [[&[name], ids].concat().join(&b' ').as_slice().into()];
        let command = Command { companions: &companions, ..Command::new(scripts::LIST, &[], &line) };
        Ok(self.run_change(command)?.is_some())
    }

    /// Deletes as many of a tag's entries as it has now, so that writers cannot keep this going.
    pub fn delete_listed(&self, id: &[u8]) -> PhpResult<bool> {
        let list = list_of(id);
        let mut batches_left = None;
        while batches_left != Some(0) {
            let Some((length, lines)) = self.first_lines(&list)? else { return Ok(false) };
            if lines.is_empty() {
                break;
            }
            if !self.delete_lines(&lines)? {
                return Ok(false);
            }
            batches_left = Some(batches_left.unwrap_or(length.div_ceil(BATCH)).saturating_sub(1));
        }
        Ok(true)
    }

    /// With the length of the whole list.
    fn first_lines(&self, list: &[u8]) -> PhpResult<Option<(usize, Vec<Zval>)>> {
        let (names, count) = ([list], [BATCH.to_string().into()]);
        let outcome = self.trips()?.exchange_in_turn(Purpose::Reading, Command::new(scripts::LINES, &names, &count))?;
        Ok(outcome.and_then(|outcome| {
            let (length, lines) = outcome.results.split_first()?;
            Some((usize::try_from(length.as_int()?).ok()?, lines.to_vec()))
        }))
    }

    fn delete_lines(&self, lines: &[Zval]) -> PhpResult<bool> {
        let (mut names, mut of_tags) = (Vec::new(), Vec::new());
        for line in lines.iter().filter_map(Zval::as_bytes) {
            let mut words = line.split(|&byte| byte == b' ');
            names.extend(words.next());
            of_tags.extend(words.flat_map(|id| [id.to_vec(), list_of(id)]));
        }
        of_tags.sort_unstable();
        of_tags.dedup();
        let companions: Vec<_> = of_tags.iter().map(Vec::as_slice).collect();
        let command = Command { companions: &companions, ..Command::new(scripts::DELETE_LISTED, &names, lines) };
        Ok(self.run_change(command)?.is_some())
    }
}

fn list_of(id: &[u8]) -> Vec<u8> {
    [b"@", id].concat()
}
