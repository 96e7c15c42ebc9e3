//! How a script is sent, and how its reply is read.

use super::names;
use super::scripts::{self, Script};
use super::server::Origin;
use crate::redis::Reply;
use crate::request::{self, redis::Writer};
use crate::zend::{PhpResult, Zval};

/// A script, with the entries that it is about.
#[derive(Clone, Copy)]
pub struct Command<'a> {
    pub script: Script,
    pub names: &'a [&'a [u8]],
    /// Further entries that it uses. Their copies are neither kept nor dropped, unless the log says so.
    pub companions: &'a [&'a [u8]],
    pub arguments: &'a [Zval],
}

impl<'a> Command<'a> {
    pub const fn new(script: Script, names: &'a [&'a [u8]], arguments: &'a [Zval]) -> Self {
        Self { script, names, companions: &[], arguments }
    }
}

pub struct Answer {
    pub results: Reply<Vec<Zval>>,
    /// Empty if there is no log and Redis would not begin one.
    pub records: Vec<Record>,
    /// The script was not allowed to find out whether the server is a replica.
    is_role_unknown: bool,
}

/// One change in the log.
#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    pub position: Vec<u8>,
    pub name: Vec<u8>,
}

/// The error says why Redis cannot be used just now. An empty `position` is none.
pub fn send(origin: &Origin, namespace: &[u8], position: &[u8], command: Command) -> PhpResult<Reply<Answer>> {
    let random = match getrandom::u64() {
        Ok(random) => random,
        Err(error) => return Ok(Err(format!("cannot make a token: {error}"))),
    };
    let token = Zval::from(format!("{random:016x}"));
    let start = names::in_redis(namespace);
    let key = |kind: &[u8], name: &[u8]| Zval::joined(&[start.as_bytes(), kind, name]);

    let mut keys = vec![key(b"log", b"")];
    keys.extend(command.names.iter().chain(command.companions).map(|name| key(b"e:", name)));
    let mut arguments = vec![token.clone(), if position.is_empty() { "-".into() } else { position.into() }];
    arguments.extend_from_slice(command.arguments);
    let writer = command.script.is_write.then(|| next_writer(random));
    if let Some(writer) = &writer {
        keys.push(key(b"w:", format!("{:016x}", writer.id).as_bytes()));
        arguments.push(writer.serial.to_string().into());
    }

    let answer = origin.eval(command.script.source, &keys, &arguments, |reply| {
        parse(&reply, &token).ok_or_else(|| "the reply is to another command; do processes share a connection?".into())
    })?;
    // The refusal may be that another has the same name, as after a machine was cloned.
    let was_refused = answer.as_ref().is_ok_and(|answer| answer.results.is_err());
    if let Some(writer) = writer
        && !was_refused
    {
        request::current().redis.idle_writers.with(|idle| idle.push(writer));
    }
    if answer.as_ref().is_ok_and(|answer| answer.is_role_unknown)
        && let Err(refusal) = origin.eval(scripts::MASTER_ONLY, &keys[..1], &[], Ok)?
    {
        return Ok(Err(refusal));
    }
    Ok(answer)
}

/// One that no other call is using, with the serial number for this one.
fn next_writer(new_id: u64) -> Writer {
    let process = std::process::id();
    let idle = request::current().redis.idle_writers.with(|idle| {
        idle.retain(|writer| writer.process == process);
        idle.pop()
    });
    match idle {
        Some(writer) => Writer { serial: writer.serial + 1, ..writer },
        None => Writer { id: new_id, serial: 1, process },
    }
}

fn parse(reply: &Zval, token: &Zval) -> Option<Answer> {
    let mut items = reply.as_array()?.values();
    if !items.next()?.is_identical(token) {
        return None;
    }
    let is_role_unknown = items.next()?.as_int()? == 1;
    let results = match usize::try_from(items.next()?.as_int()?) {
        Ok(count) => Ok(items.by_ref().take(count).collect()),
        Err(_) => Err(String::from_utf8_lossy(items.next()?.as_bytes()?).into_owned()),
    };
    let records = items.map(|item| Record::parse(item.as_bytes()?)).collect::<Option<_>>()?;
    Some(Answer { results, records, is_role_unknown })
}

impl Record {
    /// From `ID TOKEN NAME`.
    fn parse(text: &[u8]) -> Option<Self> {
        let name = text.splitn(3, |&byte| byte == b' ').nth(2)?;
        let position = &text[..text.len() - name.len() - 1];
        Some(Self { position: position.to_vec(), name: name.to_vec() })
    }
}

#[cfg(test)]
mod tests {
    use super::Record;

    #[test]
    fn a_name_may_be_empty_or_have_spaces() {
        let record = |name: &[u8]| Some(Record { position: b"1-0 ab".to_vec(), name: name.to_vec() });
        assert_eq!(Record::parse(b"1-0 ab a key "), record(b"a key "));
        assert_eq!(Record::parse(b"1-0 ab "), record(b""));
        assert_eq!(Record::parse(b"1-0 ab"), None);
    }
}
