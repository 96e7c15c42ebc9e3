//! Connecting a `Redis` object to its Unix socket again. One that has lost its server, and could not reach it at once,
//! gives up for good. It then no longer tells its address either, so that is noted while all is well.
//!
//! A client over TCP is left closed. It may have had TLS through a stream context, which phpredis does not tell, and
//! would then send its password in clear text.

use super::notes::Note;
use super::reply::{message_of, text, try_call, unless_thrown};
use crate::zend::{Array, Class, OwnedArray, PhpResult, Zval, secrets};

/// The numbers of phpredis's `OPT_` constants. 5 is for clusters, and asking a `Redis` for it crashes phpredis 5.
const OPTIONS: [i64; 14] = [1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

struct Login {
    socket: Zval,
    database: Zval,
    timeout: Zval,
    persistent_id: Zval,
    credentials: Zval,
}

pub fn remember(client: &Zval, database: i64) -> PhpResult<()> {
    let get = |method| try_call(client, method, &[]).map(Zval::from);
    let host = get("getHost")?;
    let login = if is_socket(&text(&host)) && get("getPort")?.as_int().is_some_and(|port| port < 1) {
        let fields = [host, database.into(), get("getTimeout")?, get("getPersistentID")?, get("getAuth")?];
        OwnedArray::from_iter(fields).into()
    } else {
        Zval::NULL
    };
    if Note::Login.of(client)?.is_identical(&login) { Ok(()) } else { Note::Login.set(client, login) }
}

/// For a client that is not connected. Gives its database if it is now, and throws if the server cannot be reached.
pub fn revive(client: &Zval) -> PhpResult<Option<i64>> {
    let Some(login) = Login::noted(&Note::Login.of(client)?) else { return Ok(None) };
    // A `connect()` that fails leaves a client without its options, so a spare one goes first.
    let spare = Class::declared("Redis").expect("the client is one").construct(&[])?;
    spare.call_method("connect", &[login.socket.clone(), 0_i64.into(), login.timeout.clone()])?;
    drop(spare);
    if Note::Options.of(client)?.is_null() {
        if !has_given_up_on(client, &text(&login.socket))? {
            return Ok(None);
        }
        let options = OPTIONS.iter().map(|&option| client.call_method("getOption", &[option.into()]));
        Note::Options.set(client, options.collect::<PhpResult<OwnedArray>>()?)?;
    }
    let database = login.database.as_int();
    connect(client, login)?;
    Ok(database)
}

impl Login {
    fn noted(note: &Zval) -> Option<Self> {
        let list = note.as_array()?;
        Some(Self {
            socket: list.at(0)?,
            database: list.at(1)?,
            timeout: list.at(2)?,
            persistent_id: list.at(3)?,
            credentials: list.at(4)?,
        })
    }
}

/// False if it works after all, or the program has connected it to another server since.
fn has_given_up_on(client: &Zval, socket: &str) -> PhpResult<bool> {
    let Err(exception) = unless_thrown("Exception", client.call_method("ping", &[]))? else { return Ok(false) };
    Ok(names_socket(&message_of(&exception)?, socket))
}

fn connect(client: &Zval, login: Login) -> PhpResult<()> {
    let method = if login.persistent_id.as_bytes().is_some() { "pconnect" } else { "connect" };
    let mut context = OwnedArray::new();
    if !login.credentials.is_null() {
        context.set("auth", login.credentials);
    }
    let [port, retry_interval] = [0_i64.into(), 0_i64.into()];
    let read_timeout = login.timeout.clone();
    let arguments =
        [login.socket, port, login.timeout, login.persistent_id, retry_interval, read_timeout, context.into()];
    secrets::without_trace_arguments(|| client.call_method(method, &arguments))?;
    let options = Note::Options.of(client)?;
    for (option, value) in OPTIONS.into_iter().zip(options.as_array().into_iter().flat_map(Array::values)) {
        if !client.call_method("getOption", &[option.into()])?.is_identical(&value) {
            client.call_method("setOption", &[option.into(), value])?;
        }
    }
    Note::Options.set(client, ())?;
    Note::HasLostDatabase.set(client, true)
}

fn is_socket(host: &str) -> bool {
    host.strip_prefix("unix://").unwrap_or(host).starts_with('/')
}

/// phpredis says "Redis server PATH went away", with or without a port after the path.
fn names_socket(message: &str, socket: &str) -> bool {
    message.contains(&format!(" {socket} ")) || message.contains(&format!(" {socket}:"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_unix_socket_is_connected_again() {
        assert!(is_socket("/run/redis.sock") && is_socket("unix:///run/redis.sock"));
        assert!(!is_socket("redis.internal") && !is_socket("tcp://10.0.0.1") && !is_socket("tls://redis.internal"));
    }

    #[test]
    fn another_server_is_told_from_ours() {
        assert!(names_socket("Redis server /run/r.sock:0 went away", "/run/r.sock"));
        assert!(names_socket("Redis server /run/r.sock went away", "/run/r.sock"));
        assert!(!names_socket("Redis server /run/r.sock2:0 went away", "/run/r.sock"));
        assert!(!names_socket("Redis server /var/run/r.sock:0 went away", "/run/r.sock"));
        assert!(!names_socket("Redis server went away", "/run/r.sock"));
    }
}
