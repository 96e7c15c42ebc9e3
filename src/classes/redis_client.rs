//! One way to talk to Redis through any PHP client: phpredis's three classes, Relay, Predis, or a wrapper of one.
//!
//! A key's prefix, and a value's serializer and compression, are the client's. A script's arguments and reply are not
//! serialized or compressed by any client. What a client throws is passed on, except by `set`.

use crate::zend::{Array, Class, Object, OwnedArray, PhpResult, Property, View, Zval, throw_object};

/// A reply, or the reason why Redis did not do what was asked.
pub type Reply<T = Zval> = Result<T, String>;

/// What Predis throws, before it sends anything, for a command that it cannot route to one node of a cluster.
const UNROUTABLE: &str = "Predis\\NotSupportedException";
const DEFERRED: &str = "the client is in a transaction or a pipeline";
const NO_REASON: &str = "the client gave no reason";
const OPT_SERIALIZER: i64 = 1;
const SERIALIZER_NONE: i64 = 0;
const SERIALIZER_JSON: i64 = 4;

/// How a client takes a script.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// `eval($script, $keyCount, ...$arguments)`
    Predis,
    /// `eval($script, $arguments, $keyCount)`
    Phpredis,
    /// As phpredis, but on the key's node: `RedisArray` itself would choose a node by the script's text.
    RedisArray,
}

const DIALECTS: [Dialect; 3] = [Dialect::Predis, Dialect::Phpredis, Dialect::RedisArray];
const KNOWN_CLASSES: [(&str, Dialect); 6] = [
    ("Redis", Dialect::Phpredis),
    ("Predis\\ClientInterface", Dialect::Predis),
    ("RedisCluster", Dialect::Phpredis),
    ("RedisArray", Dialect::RedisArray),
    ("Relay\\Relay", Dialect::Phpredis),
    ("Relay\\Cluster", Dialect::Phpredis),
];

/// A property, null at first, in which the client's user keeps what `eval` has found out about a wrapper.
#[derive(Clone, Copy)]
pub struct DialectMemo<'a>(pub &'a Object, pub Property);

pub struct RedisClient(Zval);

impl RedisClient {
    pub fn new(client: Zval) -> Self {
        Self(client)
    }

    /// Anything but a string is a miss.
    pub fn get(&self, key: &Zval) -> PhpResult {
        self.0.call_method("get", std::slice::from_ref(key))
    }

    /// A list in the order of the keys, or something else if Redis refused.
    pub fn get_many(&self, keys: &Zval) -> PhpResult {
        match unless_thrown(UNROUTABLE, self.0.call_method("mget", std::slice::from_ref(keys)))? {
            Ok(values) => Ok(values),
            Err(_) => each(keys).map(|key| self.get(&key)).collect::<PhpResult<OwnedArray>>().map(Zval::from),
        }
    }

    /// `milliseconds` is above zero. A server that cannot be reached has refused too.
    pub fn set(&self, key: &Zval, value: &Zval, milliseconds: i64) -> PhpResult<Reply<()>> {
        let outcome = self.keeping_bytes(key, value, || {
            let (key, value, ttl) = (key.clone(), value.clone(), Zval::from(milliseconds));
            let reply = self.0.call_method("psetex", &[key.clone(), ttl.clone(), value.clone()]);
            unless_thrown(UNROUTABLE, reply)?.or_else(|_| self.0.call_method("set", &[key, value, "PX".into(), ttl]))
        });
        let reply = exception_as_refusal(outcome.and_then(|reply| self.checked(reply, key)))?;
        Ok(reply.and_then(|reply| reply.is_truthy().then_some(()).ok_or_else(|| NO_REASON.into())))
    }

    /// How many of the keys were there. `keys` is not empty.
    pub fn delete(&self, keys: &Zval) -> PhpResult<Reply<i64>> {
        let count = |reply, key: &Zval| Ok(self.checked(reply, key)?.map(|count| count.as_int().unwrap_or(0)));
        match unless_thrown(UNROUTABLE, self.0.call_method("del", std::slice::from_ref(keys)))? {
            Ok(reply) => count(reply, &each(keys).next().into()),
            Err(_) => each(keys).map(|key| count(self.0.call_method("del", std::slice::from_ref(&key))?, &key)).sum(),
        }
    }

    /// Runs a Lua script. It has at least one key, and all of them lie on one node. It must not return nil or false,
    /// which phpredis does not tell from an error.
    pub fn eval(&self, script: &str, keys: &[Zval], arguments: &[Zval], memo: DialectMemo) -> PhpResult<Reply> {
        let DialectMemo(user, property) = memo;
        let remembered = || DIALECTS.into_iter().find(|it| user.get(property).as_int() == Some(*it as i64));
        if let Some(dialect) = self.dialect_by_class().or_else(remembered) {
            return self.eval_in(dialect, script, keys, arguments);
        }
        // A wrapper's class tells nothing: some give phpredis the arguments of Predis. So we try those, which phpredis
        // itself refuses by their type before it sends anything. The other way round, Predis would send nonsense.
        if let Ok(reply) = unless_thrown("TypeError", self.eval_in(Dialect::Predis, script, keys, arguments))? {
            return Ok(reply);
        }
        let hosts = unless_thrown("Throwable", self.0.call_method("_hosts", &[]))?;
        let is_array = hosts.is_ok_and(|hosts| hosts.as_array().is_some());
        let dialect = if is_array { Dialect::RedisArray } else { Dialect::Phpredis };
        self.eval_in(dialect, script, keys, arguments).inspect(|_| user.set(property, dialect as i64))
    }

    fn eval_in(&self, dialect: Dialect, script: &str, keys: &[Zval], arguments: &[Zval]) -> PhpResult<Reply> {
        let (key, key_count) = (Zval::from(keys.first().cloned()), Zval::from(keys.len() as u64));
        let (node, all) = (Self(self.node(Some(dialect), &key)?), keys.iter().chain(arguments).cloned());
        let arguments = match dialect {
            Dialect::Predis => [script.into(), key_count].into_iter().chain(all).collect(),
            _ => vec![script.into(), all.collect::<OwnedArray>().into(), key_count],
        };
        node.checked(node.0.call_method("eval", &arguments)?, &key)
    }

    fn dialect_by_class(&self) -> Option<Dialect> {
        KNOWN_CLASSES.into_iter().find(|(class, _)| is_instance(&self.0, class)).map(|(_, dialect)| dialect)
    }

    /// The client that has the connection for this key.
    fn node(&self, dialect: Option<Dialect>, key: &Zval) -> PhpResult {
        if dialect != Some(Dialect::RedisArray) {
            return Ok(self.0.clone());
        }
        self.0.call_method("_instance", &[self.0.call_method("_target", std::slice::from_ref(key))?])
    }

    /// Tells a reply from the errors that clients return instead of throwing. A status comes back as a string.
    fn checked(&self, reply: Zval, key: &Zval) -> PhpResult<Reply> {
        Ok(match reply.view() {
            View::Bool(false) => Err(self.last_error(key)?),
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

    fn last_error(&self, key: &Zval) -> PhpResult<String> {
        let error = self.node(self.dialect_by_class(), key).and_then(|node| node.call_method("getLastError", &[]));
        let error = unless_thrown("Throwable", error)?.ok().filter(|error| error.as_bytes().is_some());
        // Some versions of phpredis leave a NUL at the end.
        Ok(error.map_or_else(|| NO_REASON.into(), |error| text(&error).trim_end_matches('\0').into()))
    }

    /// phpredis's JSON serializer loses a string that is not UTF-8, and reports success. Such a value goes without
    /// it, and is read back whole, since phpredis hands over what it cannot parse. A wrapper's options are left
    /// alone, as it may use another connection for each call.
    fn keeping_bytes(&self, key: &Zval, value: &Zval, write: impl FnOnce() -> PhpResult) -> PhpResult {
        let dialect = self.dialect_by_class().filter(|dialect| *dialect != Dialect::Predis);
        if dialect.is_none() || str::from_utf8(value.as_bytes().unwrap_or_default()).is_ok() {
            return write();
        }
        let node = self.node(dialect, key)?;
        if node.call_method("getOption", &[OPT_SERIALIZER.into()])?.as_int() != Some(SERIALIZER_JSON) {
            return write();
        }
        node.call_method("setOption", &[OPT_SERIALIZER.into(), SERIALIZER_NONE.into()])?;
        let outcome = unless_thrown("Throwable", write())?;
        node.call_method("setOption", &[OPT_SERIALIZER.into(), SERIALIZER_JSON.into()])?;
        outcome.map_err(throw_object)
    }
}

/// For a write that must not throw. An `Error` is a fault in the program, and is passed on.
pub fn exception_as_refusal<T>(outcome: PhpResult<Reply<T>>) -> PhpResult<Reply<T>> {
    unless_thrown("Exception", outcome)?.or_else(|exception| Ok(Err(text(&exception.call_method("getMessage", &[])?))))
}

/// Catches exceptions of one class.
fn unless_thrown<T>(class: &str, outcome: PhpResult<T>) -> PhpResult<Result<T, Zval>> {
    outcome.map(Ok).or_else(|thrown| match thrown.catch()? {
        exception if is_instance(&exception, class) => Ok(Err(exception)),
        other => Err(throw_object(other)),
    })
}

fn is_instance(value: &Zval, class: &str) -> bool {
    value.as_object().zip(Class::declared(class)).is_some_and(|(object, class)| object.is_a(class))
}

fn each(keys: &Zval) -> impl Iterator<Item = Zval> {
    keys.as_array().into_iter().flat_map(Array::values)
}

fn text(value: &Zval) -> String {
    value.as_bytes().map_or_else(|| value.type_name(), |bytes| String::from_utf8_lossy(bytes).into_owned())
}
