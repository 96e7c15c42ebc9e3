//! Connecting a `Redis` object again. One that has lost its server, and could not reach it at once, gives up for good.
//! It then no longer tells its address either, so that is noted while all is well.

use super::notes::Note;
use super::reply::{message_of, text, try_call, unless_thrown};
use crate::zend::{Array, Class, OwnedArray, PhpResult, Zval};

/// The numbers of phpredis's `OPT_` constants. 5 is for clusters, and asking a `Redis` for it crashes phpredis 5.
const OPTIONS: [i64; 14] = [1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

struct Address {
    host: Zval,
    port: Zval,
    database: Zval,
}

struct Login {
    timeout: Zval,
    persistent_id: Zval,
    credentials: Zval,
}

pub fn remember(client: &Zval, database: i64) -> PhpResult<()> {
    let get = |method| try_call(client, method, &[]).map(Zval::from);
    let address = list([get("getHost")?, get("getPort")?, database.into()]);
    if !Note::Address.of(client)?.is_identical(&address) {
        Note::Login.set(client, list([get("getTimeout")?, get("getPersistentID")?, get("getAuth")?]))?;
        Note::Address.set(client, address)?;
    }
    Ok(())
}

/// For a client that is not connected. Gives its database if it is now, and throws if the server cannot be reached.
pub fn revive(client: &Zval) -> PhpResult<Option<i64>> {
    let Some([host, port, database]) = fields(&Note::Address.of(client)?) else { return Ok(None) };
    let Some([timeout, persistent_id, credentials]) = fields(&Note::Login.of(client)?) else { return Ok(None) };
    let address = Address { host, port, database };
    let login = Login { timeout, persistent_id, credentials };
    // phpredis does not tell which certificates it was given.
    if is_encrypted(&text(&address.host)) {
        return Ok(None);
    }
    // A `connect()` that fails leaves a client without its options, so a spare one goes first.
    let spare = Class::declared("Redis").expect("the client is one").construct(&[])?;
    spare.call_method("connect", &[address.host.clone(), address.port.clone(), login.timeout.clone()])?;
    drop(spare);
    if Note::Options.of(client)?.is_null() {
        if !has_given_up_on(client, &address)? {
            return Ok(None);
        }
        let options = OPTIONS.iter().map(|&option| client.call_method("getOption", &[option.into()]));
        Note::Options.set(client, options.collect::<PhpResult<OwnedArray>>()?)?;
    }
    connect(client, &address, login)?;
    Ok(address.database.as_int())
}

/// False if it works after all, or the program has connected it to another server since.
fn has_given_up_on(client: &Zval, address: &Address) -> PhpResult<bool> {
    let Err(exception) = unless_thrown("Exception", client.call_method("ping", &[]))? else { return Ok(false) };
    Ok(names_server(&message_of(&exception)?, &text(&address.host), address.port.as_int().unwrap_or(0)))
}

fn connect(client: &Zval, address: &Address, login: Login) -> PhpResult<()> {
    let method = if login.persistent_id.as_bytes().is_some() { "pconnect" } else { "connect" };
    let mut context = OwnedArray::new();
    if !login.credentials.is_null() {
        context.set("auth", login.credentials);
    }
    let retry_interval = Zval::from(0_i64);
    let read_timeout = login.timeout.clone();
    let arguments = [
        address.host.clone(),
        address.port.clone(),
        login.timeout,
        login.persistent_id,
        retry_interval,
        read_timeout,
        context.into(),
    ];
    client.call_method(method, &arguments)?;
    let options = Note::Options.of(client)?;
    for (option, value) in OPTIONS.into_iter().zip(options.as_array().into_iter().flat_map(Array::values)) {
        if !client.call_method("getOption", &[option.into()])?.is_identical(&value) {
            client.call_method("setOption", &[option.into(), value])?;
        }
    }
    Note::Options.set(client, ())?;
    Note::HasLostDatabase.set(client, true)
}

fn is_encrypted(host: &str) -> bool {
    host.split_once("://").is_some_and(|(scheme, _)| !matches!(scheme, "tcp" | "unix"))
}

/// phpredis says "Redis server HOST:PORT went away". A Unix socket's port can be anything below 1.
fn names_server(message: &str, host: &str, port: i64) -> bool {
    if port > 0 { message.contains(&format!(" {host}:{port} ")) } else { message.contains(&format!(" {host}")) }
}

fn list(values: [Zval; 3]) -> Zval {
    OwnedArray::from_iter(values).into()
}

fn fields(list: &Zval) -> Option<[Zval; 3]> {
    let list = list.as_array()?;
    Some([list.at(0)?, list.at(1)?, list.at(2)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_schemes_are_connected_again() {
        assert!(!is_encrypted("redis.internal") && !is_encrypted("tcp://10.0.0.1") && !is_encrypted("/run/redis.sock"));
        assert!(is_encrypted("tls://redis.internal") && is_encrypted("tlsv1.3://redis.internal"));
    }

    #[test]
    fn another_server_is_told_from_ours() {
        assert!(names_server("Redis server a:6379 went away", "a", 6379));
        assert!(names_server("Redis server /run/r.sock:0 went away", "/run/r.sock", 0));
        assert!(!names_server("Redis server a:63790 went away", "a", 6379));
        assert!(!names_server("Redis server ba:6379 went away", "a", 6379));
        assert!(!names_server("Redis server went away", "a", 6379));
    }
}
