//! How a delete or a set wins over an Offload task that began before it, in Redis. `offload/tickets.rs` has the idea.
//!
//! A key's record is the first and the last good ticket, with a space between them.

use super::entries::{BATCH, Entries, Write};
use super::format::Text;
use super::protocol::Command;
use super::scripts;
use super::trips::Purpose;
use crate::zend::{PhpResult, Zval};

/// A killed task's ticket has to end. The result of a task that takes longer than this is not stored.
pub const TICKET_SECONDS: u32 = 24 * 3600;
const SUFFIX: &[u8] = b":zm-cache-tickets";

impl Entries<'_> {
    /// None if Redis did not give one.
    pub fn take_ticket(&self, name: &[u8]) -> PhpResult<Option<u32>> {
        if self.trips()?.is_resting() {
            return Ok(None);
        }
        let arguments = [TICKET_SECONDS, getrandom::u32().unwrap_or(0) / 2].map(|number| number.to_string().into());
        let command =
            Command { companions: &[&record_of(name)], ..Command::new(scripts::TAKE_TICKET, &[], &arguments) };
        Ok(self.run_change(command)?.and_then(|ticket| u32::try_from(Text(ticket).as_int()?).ok()))
    }

    /// Writes the entry if the ticket is good, and tells whether it did. The ticket is used up then.
    pub fn redeem_ticket(&self, ticket: u32, write: &Write) -> PhpResult<bool> {
        if self.trips()?.is_resting() {
            return Ok(false);
        }
        let [lifetime, value] = write.arguments();
        let (names, arguments) = ([write.name], [lifetime, value, ticket.to_string().into()]);
        let command = Command {
            companions: &[&record_of(write.name)],
            ..Command::new(scripts::REDEEM_TICKET, &names, &arguments)
        };
        Ok(self.run_change(command)?.is_some())
    }

    /// Removes the record if no other ticket is good.
    pub fn give_back_ticket(&self, name: &[u8], ticket: u32) -> PhpResult<()> {
        if self.trips()?.is_resting() {
            return Ok(());
        }
        self.delete_if(&record_of(name), Text(format!("{ticket} {ticket}").into())).map(drop)
    }

    /// As `write`, and cancels the keys' tickets. If it fails, their copies go all the same: they are known to be old.
    pub fn write_over_tickets(&self, writes: &[Write]) -> PhpResult<Option<i64>> {
        let mut deleted = 0;
        for batch in writes.chunks(BATCH) {
            let names: Vec<_> = batch.iter().map(|write| write.name).collect();
            let records: Vec<_> = names.iter().map(|name| record_of(name)).collect();
            let companions: Vec<_> = records.iter().map(Vec::as_slice).collect();
            let arguments: Vec<Zval> = batch.iter().flat_map(Write::arguments).collect();
            let command = Command { companions: &companions, ..Command::new(scripts::WRITE, &names, &arguments) };
            // The old value must go, which is worth another timeout.
            let count = if batch.iter().all(|write| write.content.is_none()) {
                self.trips()?
                    .exchange(Purpose::Writing, command)?
                    .and_then(|outcome| outcome.results.into_iter().next())
            } else {
                self.run_change(command)?
            };
            let Some(count) = count.and_then(|count| Text(count).as_int()) else {
                return self.drop_copies(&writes.iter().map(|write| write.name).collect::<Vec<_>>()).map(|()| None);
            };
            deleted += count;
        }
        Ok(Some(deleted))
    }
}

fn record_of(name: &[u8]) -> Vec<u8> {
    [name, SUFFIX].concat()
}
