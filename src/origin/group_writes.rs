//! Writing a group's records in one trip, together with the tokens that they depend on.

use super::entries::{Entries, Write};
use super::protocol::Command;
use super::scripts;
use crate::zend::{PhpResult, Zval};

pub struct Token<'a> {
    pub name: &'a [u8],
    pub assumed: i64,
    /// What it becomes if Redis lacks it. It has never been this before.
    pub unused: i64,
}

pub enum GroupOutcome {
    /// For each record, whether it was written.
    Written(Vec<bool>),
    /// No record was written, since the tokens have these values.
    OtherTokens([i64; 2]),
}

impl Entries<'_> {
    /// Takes up to a batch. A record whose text begins with `kept` is left as it is. None if Redis did not do it.
    pub fn write_group(
        &self,
        tokens: &[Token; 2],
        writes: &[Write],
        kept: Option<&str>,
    ) -> PhpResult<Option<GroupOutcome>> {
        let numbers = tokens.iter().map(|token| token.assumed).chain(tokens.iter().map(|token| token.unused));
        let mut arguments: Vec<Zval> = numbers.map(|number| number.to_string().into()).collect();
        arguments.push(kept.unwrap_or("-").into());
        arguments.extend(writes.iter().flat_map(Write::arguments));
        let names: Vec<_> = writes.iter().map(|write| write.name).collect();
        let companions = &[tokens[0].name, tokens[1].name];
        let command = Command { companions, ..Command::new(scripts::WRITE_GROUP, &names, &arguments) };
        Ok(self.run_change(command)?.and_then(|result| parse(result.as_bytes()?)))
    }
}

fn parse(result: &[u8]) -> Option<GroupOutcome> {
    let Some(tokens) = result.strip_prefix(b"!") else {
        return Some(GroupOutcome::Written(result.iter().map(|&flag| flag == b'1').collect()));
    };
    let (first, second) = str::from_utf8(tokens).ok()?.split_once(' ')?;
    Some(GroupOutcome::OtherTokens([first.parse().ok()?, second.parse().ok()?]))
}
