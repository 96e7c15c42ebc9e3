//! What is said to Redis: the names of its keys, the scripts, and their replies. `docs/cluster.md` gives the format.

use std::fmt::Write;

use super::redis_origin::Origin;
use crate::classes::redis_client::Reply;
use crate::zend::{PhpResult, Zval};

/// Wraps an operation, which returns a list or raises an error.
///
/// `KEYS` are the log and then the entries. `ARGV` are a token, the caller's position or `-`, and then the operation's.
/// The reply is the token, the number of results (-1: the reason for a refusal follows), the results, and the records
/// from that position on, or else only the last. The `XDEL` deletes nothing, but a replica refuses it: one that has lost
/// its master would go on confirming old copies.
macro_rules! script {
    ($operation:literal) => {
        concat!(
            "local call, log, token, wrote = redis.call, KEYS[1], ARGV[1]
local function append(name)
 local id = redis.pcall('XADD', log, 'MAXLEN', '~', 10000, '*', 'c', token .. ' ' .. name)
 if type(id) == 'string' then wrote = true else redis.pcall('DEL', log) end
end
local function changed(key) append(key:sub(#log)) end
local function put(key, ttl, value)
 if ttl == '0' then return call('DEL', key) end
 if ttl == '-' then call('SET', key, value) else call('SET', key, value, 'PX', ttl) end
 return 0
end
local ok, results = pcall(function()\n",
            $operation,
            "\nend)
local probe = wrote or redis.pcall('XDEL', log, '0-1')
if type(probe) == 'table' and probe.err:find('READONLY') then return probe end
local reply = {token, ok and #results or -1}
for i, result in ipairs(ok and results or {type(results) == 'table' and results.err or results}) do reply[i + 2] = result end
local id, seen = ARGV[2]:match('(%S+) (%S+)')
local records = id and call('XRANGE', log, id, '+') or {}
if not (records[1] and records[1][1] == id and records[1][2][2]:sub(1, #seen) == seen) then
 if call('EXISTS', log) == 0 then append('') end
 records = call('XREVRANGE', log, '+', '-', 'COUNT', 1)
end
for _, record in ipairs(records) do reply[#reply + 1] = record[1] .. ' ' .. record[2][2] end
if wrote then call('EXPIRE', log, 604800) end
return reply"
        )
    };
}

/// For each key its value or 0, and the milliseconds that it has left or -1.
pub const FETCH: &str = script!(
    "local found = {}
for i = 2, #KEYS do
 local value = call('GET', KEYS[i])
 found[2 * i - 3], found[2 * i - 2] = value or 0, value and call('PTTL', KEYS[i]) or -1
end
return found"
);

/// Takes a lifetime and a value for each key, and counts the entries that it has deleted. A lifetime is milliseconds,
/// `-` for no end, or 0 to delete. An absent key is logged too, since one that Redis has evicted may have copies.
pub const WRITE: &str = script!(
    "local deleted = 0
for i = 2, #KEYS do
 deleted = deleted + put(KEYS[i], ARGV[2 * i - 1], ARGV[2 * i])
 changed(KEYS[i])
end
return {deleted}"
);

/// Takes a lifetime and a value. This and the next three have no result if they did nothing.
pub const ADD: &str = script!(
    "if call('EXISTS', KEYS[2]) == 1 then return {} end
put(KEYS[2], ARGV[3], ARGV[4])
changed(KEYS[2])
return {1}"
);

/// Takes a lifetime and a step. The count is returned as text, since Lua's numbers have only 53 bits.
pub const INCREMENT: &str = script!(
    "local is_new = call('EXISTS', KEYS[2]) == 0
local failure = redis.pcall('INCRBY', KEYS[2], ARGV[4])
if type(failure) == 'table' then
 return (failure.err:find('integer') or failure.err:find('overflow')) and {} or error(failure)
end
local count = call('GET', KEYS[2])
if is_new and ARGV[3] ~= '-' then call('PEXPIRE', KEYS[2], ARGV[3]) end
changed(KEYS[2])
return {count}"
);

/// Takes a lifetime.
pub const TOUCH: &str = script!(
    "if call('EXISTS', KEYS[2]) == 0 then return {} end
if ARGV[3] == '-' then call('PERSIST', KEYS[2]) else call('PEXPIRE', KEYS[2], ARGV[3]) end
changed(KEYS[2])
return {1}"
);

/// Takes a value.
pub const DELETE_IF: &str = script!(
    "if call('GET', KEYS[2]) ~= ARGV[3] then return {} end
call('DEL', KEYS[2])
changed(KEYS[2])
return {1}"
);

/// One step of a scan, from a cursor and the server that gave it, to the next two. Another server starts over.
/// Deleting the log makes every machine drop its copies.
pub const CLEAR: &str = script!(
    r"local info = redis.pcall('INFO', 'server')
local server = type(info) == 'string' and info:match('run_id:(%w+)') or '-'
local pattern = log:sub(1, -4):gsub('%p', '\\%0') .. 'e:*'
local step = call('SCAN', server == ARGV[4] and ARGV[3] or '0', 'MATCH', pattern, 'COUNT', 1000)
if step[2][1] or step[1] == '0' then call('DEL', log) end
for _, key in ipairs(step[2]) do call('UNLINK', key) end
return {step[1], server}"
);

/// One namespace's keys. They share a hash tag, so that a script can have them all on one node of a cluster.
pub struct Keys(String);

/// A script, with the entries that it is about.
#[derive(Clone, Copy)]
pub struct Command<'a> {
    pub script: &'static str,
    pub names: &'a [&'a [u8]],
    pub arguments: &'a [Zval],
}

pub struct Answer {
    pub results: Reply<Vec<Zval>>,
    /// Empty if there is no log and Redis would not begin one.
    pub records: Vec<Record>,
}

/// One change in the log.
pub struct Record {
    pub position: Vec<u8>,
    pub name: Vec<u8>,
}

impl Keys {
    pub fn of(namespace: &[u8]) -> Self {
        let mut start = String::from("zm1:{");
        for &byte in namespace {
            if byte.is_ascii_alphanumeric() || b"._-:".contains(&byte) {
                start.push(byte.into());
            } else {
                let _ = write!(start, "%{byte:02X}");
            }
        }
        Self(start + "}:")
    }

    fn with_log(&self, names: &[&[u8]]) -> Vec<Zval> {
        let entries = names.iter().map(|name| Zval::joined(&[self.0.as_bytes(), b"e:", name]));
        std::iter::once(Zval::joined(&[self.0.as_bytes(), b"log"])).chain(entries).collect()
    }
}

/// The error says why Redis cannot be used just now. An empty `position` is none.
pub fn send(origin: &Origin, keys: &Keys, position: &[u8], command: Command) -> PhpResult<Reply<Answer>> {
    let token = match getrandom::u64() {
        Ok(random) => Zval::from(format!("{random:016x}")),
        Err(error) => return Ok(Err(format!("cannot make a token: {error}"))),
    };
    let position = if position.is_empty() { "-".into() } else { position.into() };
    let arguments: Vec<_> = [token.clone(), position].into_iter().chain(command.arguments.iter().cloned()).collect();
    origin.eval(command.script, &keys.with_log(command.names), &arguments, |reply| {
        parse(reply, &token).ok_or_else(|| "the reply is to another command; do processes share a connection?".into())
    })
}

fn parse(reply: &Zval, token: &Zval) -> Option<Answer> {
    let mut items = reply.as_array()?.values();
    items.next().filter(|echo| echo.is_identical(token))?;
    let results = match usize::try_from(items.next()?.as_int()?) {
        Ok(count) => Ok(items.by_ref().take(count).collect()),
        Err(_) => Err(String::from_utf8_lossy(items.next()?.as_bytes()?).into_owned()),
    };
    let record = |item: Zval| {
        let text = item.as_bytes()?;
        let (end, _) = text.iter().enumerate().filter(|(_, byte)| **byte == b' ').nth(1)?;
        Some(Record { position: text[..end].to_vec(), name: text[end + 1..].to_vec() })
    };
    Some(Answer { results, records: items.map(record).collect::<Option<_>>()? })
}
