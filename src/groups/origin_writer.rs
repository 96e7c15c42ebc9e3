//! Writing records to an origin in one trip, which also checks the group's tokens and makes those that are missing.
//!
//! A record's text has its generation in it, so the writer has to assume the tokens. It takes this machine's copies, or
//! else what its last write found, or else new ones. If it is wrong, Redis gives the right ones for another try.

use zm_store::Deadline;

use super::record::{self, Draft};
use crate::group_names::{self as names, TOKEN_OF_ALL};
use crate::origin::{self, BATCH, GroupOutcome, Token, Write};
use crate::zend::{Object, OwnedArray, PhpResult, Property, Zval};

/// Each further try takes another clear at that very moment.
const MAX_TRIES: usize = 8;
/// Some programs have a group for each object.
const MAX_REMEMBERED: usize = 128;

pub struct OriginWriter<'a> {
    pub entries: origin::Entries<'a>,
    /// Its property `found_tokens` has those that writes have found, by name.
    pub owner: &'a Object,
    pub found_tokens: Property,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfPresent {
    Replace,
    Keep,
}

impl OriginWriter<'_> {
    /// For each record, whether it was written. It ends early if Redis fails.
    pub fn write(
        &self,
        group: &[u8],
        records: &[(&[u8], Draft)],
        deadline: Deadline,
        if_present: IfPresent,
    ) -> PhpResult<Vec<bool>> {
        let mut written = Vec::new();
        for batch in records.chunks(BATCH) {
            let Some(flags) = self.write_batch(group, batch, deadline, if_present)? else { break };
            written.extend(flags);
        }
        Ok(written)
    }

    fn write_batch(
        &self,
        group: &[u8],
        records: &[(&[u8], Draft)],
        deadline: Deadline,
        if_present: IfPresent,
    ) -> PhpResult<Option<Vec<bool>>> {
        let names = [TOKEN_OF_ALL, &names::token_of(group)];
        let mut known = [self.last_known(names[0])?, self.last_known(names[1])?];
        for _ in 0..MAX_TRIES {
            let token = |index: usize| {
                let unused = getrandom::u64().ok()?.cast_signed();
                Some(Token { name: names[index], assumed: known[index].unwrap_or(unused), unused })
            };
            let (Some(of_all), Some(of_group)) = (token(0), token(1)) else { break };
            let generation = of_all.assumed ^ of_group.assumed;
            let write = |&(name, ref draft): &(_, Draft)| Write {
                name,
                content: Some((draft.in_generation(generation), deadline)),
            };
            let writes: Vec<_> = records.iter().map(write).collect();
            let kept = (if_present == IfPresent::Keep).then(|| record::start_of_text(generation));
            let tokens = [of_all, of_group];
            match self.entries.write_group(&tokens, &writes, kept.as_deref())? {
                Some(GroupOutcome::Written(flags)) => {
                    self.remember(&tokens);
                    return Ok(Some(flags));
                }
                Some(GroupOutcome::OtherTokens(found)) => known = found.map(Some),
                None => break,
            }
        }
        Ok(None)
    }

    fn last_known(&self, name: &[u8]) -> PhpResult<Option<i64>> {
        let copy = self.entries.read_copies(&[name])?.pop().flatten();
        Ok(copy.or_else(|| self.owner.get(self.found_tokens).as_array()?.get(name)).as_ref().and_then(Zval::as_int))
    }

    fn remember(&self, tokens: &[Token]) {
        let mut found = OwnedArray::from(self.owner.replace(self.found_tokens, ()));
        if found.len() >= MAX_REMEMBERED {
            found = OwnedArray::new();
        }
        for token in tokens {
            found.set(token.name, token.assumed);
        }
        self.owner.set(self.found_tokens, found);
    }
}
