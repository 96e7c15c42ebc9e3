//! The state of a client's connection: whether it may be used, and how it is closed when it has failed.
//!
//! A connection that has timed out is one reply behind from then on, and one to a demoted server stays with that server.
//! So what has failed is closed, which also takes it out of phpredis's persistent pool. Each client then connects again
//! by itself, but phpredis 5 does so to database 0, while it goes on reporting the one that was selected.

use super::dialect::Dialect;
use super::notes::Note;
use super::reply::{DEFERRED, Reply, is_instance, text, try_call};
use super::revival;
use crate::zend::{OwnedArray, PhpResult, View, Zval};

/// What phpredis's `getMode()` gives outside a transaction or a pipeline.
const ATOMIC: i64 = 0;

/// Any client but a `RedisArray`, which has one of these for each node.
#[derive(Clone, Copy)]
pub struct Connection<'a>(pub &'a Zval);

impl Connection<'_> {
    /// For before each command. Gives the database that the client believes it is in, if it tells.
    pub fn prepare(self) -> PhpResult<Reply<Option<i64>>> {
        if self.ask("getMode", Note::TellsNoMode)?.as_int().is_some_and(|mode| mode != ATOMIC) {
            return Ok(Err(DEFERRED.into()));
        }
        let database = self.database()?;
        if let Some(database) = database
            && self.has_lost_database()?
        {
            if database != 0 && !self.0.call_method("select", &[database.into()])?.is_truthy() {
                return Ok(Err(format!("cannot select database {database}")));
            }
            Note::HasLostDatabase.set(self.0, false)?;
        }
        Ok(Ok(database))
    }

    pub fn has_lost_database(self) -> PhpResult<bool> {
        Ok(Note::HasLostDatabase.of(self.0)?.is_truthy())
    }

    pub fn close(self) -> PhpResult<()> {
        let predis_database = self.predis_database()?;
        let is_closed = match Dialect::by_class(self.0) {
            Some(Dialect::Predis) | None => try_call(self.0, "disconnect", &[])?.is_some(),
            Some(_) => false,
        };
        if !is_closed {
            try_call(self.0, "close", &[])?;
        }
        // Nobody else has the client, so it is about to go.
        if self.0.reference_count() == Some(1) {
            return Ok(());
        }
        // At once, since the program may use its client before we do.
        if let Some(database) = predis_database {
            return try_call(self.0, "select", &[database.into()]).map(drop);
        }
        let database = self.ask("getDbNum", Note::TellsNoDatabase)?;
        let is_in_place = match database.view() {
            View::Bool(false) => false,
            View::Int(1..) => try_call(self.0, "select", &[database])?.is_some_and(|reply| reply.is_truthy()),
            _ => true,
        };
        Note::HasLostDatabase.set(self.0, !is_in_place)
    }

    /// Predis forgets a `select()` when it is closed, so Redis is asked, if it still answers. None for database 0.
    fn predis_database(self) -> PhpResult<Option<i64>> {
        let is_shared =
            matches!(Dialect::by_class(self.0), Some(Dialect::Predis)) && self.0.reference_count() != Some(1);
        if !is_shared || !try_call(self.0, "isConnected", &[])?.is_some_and(|answer| answer.is_truthy()) {
            return Ok(None);
        }
        let command = OwnedArray::from_iter(["CLIENT", "INFO"]);
        Ok(try_call(self.0, "executeRaw", &[command.into()])?.and_then(|info| database_in(&text(&info))))
    }

    fn database(self) -> PhpResult<Option<i64>> {
        let database = self.ask("getDbNum", Note::TellsNoDatabase)?;
        if !is_instance(self.0, "Redis") {
            return Ok(database.as_int());
        }
        match database.view() {
            View::Int(database) => revival::remember(self.0, database).map(|()| Some(database)),
            View::Bool(false) => revival::revive(self.0),
            _ => Ok(None),
        }
    }

    /// A question that phpredis answers without a command. Null from other clients. A wrapper that throws is not asked again.
    fn ask(self, question: &str, is_in_vain: Note) -> PhpResult {
        let dialect = Dialect::by_class(self.0);
        let may_know = match dialect {
            Some(Dialect::Predis) => false,
            Some(_) => self.0.as_object().is_some_and(|client| client.class().method(question).is_some()),
            None => !is_in_vain.of(self.0)?.is_truthy(),
        };
        if !may_know {
            return Ok(Zval::NULL);
        }
        let answer = try_call(self.0, question, &[])?;
        if answer.is_none() && dialect.is_none() {
            is_in_vain.set(self.0, true)?;
        }
        Ok(answer.into())
    }
}

fn database_in(client_info: &str) -> Option<i64> {
    client_info.split(' ').find_map(|field| field.strip_prefix("db=")?.parse().ok()).filter(|&database| database != 0)
}

/// Whether Redis has refused only this command, on a connection that is still good.
pub fn survives(reason: &str) -> bool {
    reason == DEFERRED || ["OOM ", "WRONGTYPE ", "NOPERM "].iter().any(|code| reason.contains(code))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_command_leaves_the_connection() {
        assert!(survives("OOM command not allowed when used memory > 'maxmemory'."));
        assert!(survives("WRONGTYPE Operation against a key holding the wrong kind of value"));
        assert!(survives(DEFERRED));
    }

    #[test]
    fn a_timeout_or_a_demoted_server_ends_it() {
        assert!(!survives("socket error on read socket"));
        assert!(!survives("READONLY You can't write against a read only replica."));
        assert!(!survives("NOREPLICAS Not enough good replicas to write."));
    }
}
