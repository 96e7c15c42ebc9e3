//! The commands that the extension sends.
//!
//! A key's prefix, and a value's serializer and compression, are the client's. A script's arguments and reply are not
//! serialized or compressed by any client. What a client throws is passed on.

use std::borrow::Cow;
use std::slice;
use std::time::Instant;

use super::connection::{self, Connection};
use super::dialect::{self, Dialect};
use super::reply::{DEFERRED, NO_REASON, Reply, is_instance, message_of, text, try_call, unless_thrown};
use super::rest::is_timeout;
use crate::zend::{Array, OwnedArray, PhpResult, View, Zval, throw_object};

/// What Predis throws, before it sends anything, for a command that it cannot route to one node of a cluster.
const UNROUTABLE: &str = "Predis\\NotSupportedException";
/// What Predis throws both after a timeout and on finding that Redis has closed the connection, as it does an idle one.
const DISCONNECTED: &str = "Predis\\Connection\\ConnectionException";
const OPT_SERIALIZER: i64 = 1;
const SERIALIZER_NONE: i64 = 0;
const SERIALIZER_JSON: i64 = 4;

pub struct RedisClient {
    client: Zval,
    is_wary: bool,
}

impl RedisClient {
    /// Until something fails, a wrapper gets no calls but the commands themselves.
    pub fn new(client: Zval) -> Self {
        Self { client, is_wary: false }
    }

    /// This one asks a wrapper for its state too. Its scripts run in the database that the client reports, since a
    /// persistent connection stays in the one that its last user selected.
    pub fn wary(client: Zval) -> Self {
        Self { client, is_wary: true }
    }

    pub fn into_inner(self) -> Zval {
        self.client
    }

    /// Anything but a string is a miss.
    pub fn get(&self, key: &Zval) -> PhpResult<Reply> {
        self.run(slice::from_ref(key), |_| self.call("get", key).map(Ok))
    }

    /// A list in the order of the keys, or something else if Redis refused.
    pub fn get_many(&self, keys: &Zval) -> PhpResult<Reply> {
        let each_key = elements(keys);
        let one_by_one = || each_key.iter().map(|key| self.call("get", key)).collect::<PhpResult<OwnedArray>>();
        self.run(&each_key, |_| match unless_thrown(UNROUTABLE, self.call("mget", keys))? {
            Ok(values) => Ok(Ok(values)),
            Err(_) => Ok(Ok(one_by_one()?.into())),
        })
    }

    /// `milliseconds` is above zero.
    pub fn set(&self, key: &Zval, value: &Zval, milliseconds: i64) -> PhpResult<Reply<()>> {
        let write = || {
            let reply = self.client.call_method("psetex", &[key.clone(), milliseconds.into(), value.clone()]);
            match unless_thrown(UNROUTABLE, reply)? {
                Ok(reply) => Ok(reply),
                Err(_) => {
                    self.client.call_method("set", &[key.clone(), value.clone(), "PX".into(), milliseconds.into()])
                }
            }
        };
        self.run(slice::from_ref(key), |_| {
            let reply = checked(&self.client, self.keeping_bytes(key, value, write)?, key)?;
            Ok(reply.and_then(|reply| if reply.is_truthy() { Ok(()) } else { Err(NO_REASON.into()) }))
        })
    }

    /// How many of the keys were there. `keys` is not empty.
    pub fn delete(&self, keys: &Zval) -> PhpResult<Reply<i64>> {
        let each_key = elements(keys);
        let count = |reply, key: &Zval| Ok(checked(&self.client, reply, key)?.map(|count| count.as_int().unwrap_or(0)));
        self.run(&each_key, |_| match unless_thrown(UNROUTABLE, self.call("del", keys))? {
            Ok(reply) => count(reply, &each_key.first().cloned().into()),
            Err(_) => each_key.iter().map(|key| count(self.call("del", key)?, key)).sum(),
        })
    }

    /// Runs a Lua script. It has at least one key, and all of them lie on one node. It must not return nil or false,
    /// which phpredis does not tell from an error. A reply that `parse` refuses counts as a failure of the connection.
    pub fn eval<T>(
        &self,
        script: &str,
        keys: &[Zval],
        arguments: &[Zval],
        parse: impl Fn(Zval) -> Reply<T>,
    ) -> PhpResult<Reply<T>> {
        self.run(&keys[..1], |database| {
            let script = match database {
                // This lasts only as long as the script. A line of flags has to stay the first.
                Some(database) if self.is_wary && !script.starts_with("#!") => {
                    Cow::Owned(format!("redis.pcall('SELECT', {database})\n{script}"))
                }
                _ => Cow::Borrowed(script),
            };
            Ok(self.eval_in_any_dialect(&script, keys, arguments)?.and_then(&parse))
        })
    }

    /// Runs `command` if the connections for `keys` may be used, and closes them if it fails. It is given their database.
    /// It must do no harm if it reaches Redis twice.
    fn run<T>(&self, keys: &[Zval], command: impl Fn(Option<i64>) -> PhpResult<Reply<T>>) -> PhpResult<Reply<T>> {
        let attempt = || match self.prepare(keys)? {
            Ok(database) => command(database),
            Err(reason) => Ok(Err(reason)),
        };
        let start = Instant::now();
        let mut outcome = unless_thrown("Throwable", attempt())?;
        // phpredis connects again by itself in this case, and Predis only for the next command.
        if outcome.as_ref().is_err_and(|exception| is_instance(exception, DISCONNECTED)) && !is_timeout(start.elapsed())
        {
            outcome = unless_thrown("Throwable", attempt())?;
        }
        let is_connection_good = match &outcome {
            Ok(Ok(_)) => true,
            Ok(Err(reason)) => connection::survives(reason),
            Err(exception) => connection::survives(&message_of(exception)?),
        };
        if !is_connection_good {
            // The first failure is the one to tell.
            let _ = unless_thrown("Throwable", self.close(keys))?;
        }
        outcome.map_err(throw_object)
    }

    fn prepare(&self, keys: &[Zval]) -> PhpResult<Reply<Option<i64>>> {
        if !self.is_wary
            && Dialect::by_class(&self.client).is_none()
            && !Connection(&self.client).has_lost_database()?
        {
            return Ok(Ok(None));
        }
        let mut database = None;
        for client in self.clients_for(keys)?.iter() {
            match Connection(client).prepare()? {
                Ok(selected) => database = selected,
                refusal => return Ok(refusal),
            }
        }
        Ok(Ok(database))
    }

    fn close(&self, keys: &[Zval]) -> PhpResult<()> {
        for client in self.clients_for(keys)?.iter() {
            Connection(client).close()?;
        }
        Ok(())
    }

    /// The client itself, or those nodes of an array that have the keys.
    fn clients_for(&self, keys: &[Zval]) -> PhpResult<Cow<'_, [Zval]>> {
        if !dialect::is_array(&self.client)? {
            return Ok(Cow::Borrowed(slice::from_ref(&self.client)));
        }
        let mut nodes: Vec<Zval> = Vec::new();
        for key in keys {
            let node = dialect::node_of(&self.client, key)?;
            if node.as_object().is_some() && !nodes.iter().any(|other| other.is_identical(&node)) {
                nodes.push(node);
            }
        }
        Ok(Cow::Owned(nodes))
    }

    fn eval_in_any_dialect(&self, script: &str, keys: &[Zval], arguments: &[Zval]) -> PhpResult<Reply> {
        let eval_in = |dialect: Dialect| {
            let node = node(&self.client, Some(dialect), &keys[0])?;
            let reply = node.call_method("eval", &dialect.eval_arguments(script, keys, arguments))?;
            checked(&node, reply, &keys[0])
        };
        if let Some(dialect) = Dialect::of(&self.client)? {
            return eval_in(dialect);
        }
        // A wrapper's class tells nothing: some give phpredis the arguments of Predis. So we try those, which phpredis
        // itself refuses by their type before it sends anything. The other way round, Predis would send nonsense.
        if let Ok(reply) = unless_thrown("TypeError", eval_in(Dialect::Predis))? {
            return Ok(reply);
        }
        let dialect = if dialect::is_array(&self.client)? { Dialect::RedisArray } else { Dialect::Phpredis };
        let reply = eval_in(dialect)?;
        dialect.note_for(&self.client)?;
        Ok(reply)
    }

    /// phpredis's JSON serializer loses a string that is not UTF-8, and reports success. Such a value goes without
    /// it, and is read back whole, since phpredis hands over what it cannot parse. A wrapper's options are left
    /// alone, as it may use another connection for each call.
    fn keeping_bytes(&self, key: &Zval, value: &Zval, write: impl FnOnce() -> PhpResult) -> PhpResult {
        let dialect = Dialect::by_class(&self.client).filter(|dialect| *dialect != Dialect::Predis);
        if dialect.is_none() || str::from_utf8(value.as_bytes().unwrap_or_default()).is_ok() {
            return write();
        }
        let node = node(&self.client, dialect, key)?;
        if node.call_method("getOption", &[OPT_SERIALIZER.into()])?.as_int() != Some(SERIALIZER_JSON) {
            return write();
        }
        node.call_method("setOption", &[OPT_SERIALIZER.into(), SERIALIZER_NONE.into()])?;
        let outcome = unless_thrown("Throwable", write())?;
        node.call_method("setOption", &[OPT_SERIALIZER.into(), SERIALIZER_JSON.into()])?;
        outcome.map_err(throw_object)
    }

    fn call(&self, method: &str, argument: &Zval) -> PhpResult {
        self.client.call_method(method, slice::from_ref(argument))
    }
}

/// The client that has the connection for this key.
fn node(client: &Zval, dialect: Option<Dialect>, key: &Zval) -> PhpResult {
    if dialect == Some(Dialect::RedisArray) { dialect::node_of(client, key) } else { Ok(client.clone()) }
}

/// Tells a reply from the errors that clients return instead of throwing. A status comes back as a string.
fn checked(client: &Zval, reply: Zval, key: &Zval) -> PhpResult<Reply> {
    Ok(match reply.view() {
        View::Bool(false) => Err(last_error(client, key)?),
        View::Object(_) if is_instance(&reply, "Predis\\Response\\ErrorInterface") => {
            Err(text(&reply.to_php_string()?))
        }
        View::Object(_) if is_instance(&reply, "Stringable") => match reply.to_php_string()? {
            status if status.as_bytes() == Some(b"QUEUED") => Err(DEFERRED.into()),
            status => Ok(status),
        },
        View::Object(_) => Err(DEFERRED.into()),
        _ => Ok(reply),
    })
}

fn last_error(client: &Zval, key: &Zval) -> PhpResult<String> {
    // A wrapped array would take the call for a command without its key.
    let dialect = dialect::is_array(client)?.then_some(Dialect::RedisArray);
    let error = try_call(&node(client, dialect, key)?, "getLastError", &[])?.filter(|error| error.as_bytes().is_some());
    // Some versions of phpredis leave a NUL at the end.
    Ok(error.map_or_else(|| NO_REASON.into(), |error| text(&error).trim_end_matches('\0').into()))
}

fn elements(list: &Zval) -> Vec<Zval> {
    list.as_array().into_iter().flat_map(Array::values).collect()
}
