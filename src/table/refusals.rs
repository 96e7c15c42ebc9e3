//! Saying why a write was refused, since its caller gets only `false`: in the log once, and in the table for `Status`.

use std::fmt::Display;

use parking_lot::Mutex;
use zm_store::{Body, Deadline, Key, Space, Store, Value, WriteError, now_ms};

use crate::space;
use crate::value::Unstorable;
use crate::value::stored::tag;
use crate::zend::{PhpResult, Zval, runtime};

/// Causes can have names of classes in them, so there is no end to them.
const MAX_CAUSES: usize = 64;
const MAX_NAMESPACE_BYTES: usize = 100;
const RECORD: (&[u8], &[u8]) = (b"refusals", b"last");

static LOGGED: Mutex<Vec<String>> = Mutex::new(Vec::new());
/// What this process last wrote to the table: the second, and the message.
static RECORDED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

pub struct LastRefusal {
    /// In Unix seconds.
    pub time: u64,
    pub message: String,
}

/// Logs each cause once. Neither argument may have a key or a value in it.
#[cold]
pub fn note(writer: &str, cause: impl Display) {
    let cause = cause.to_string();
    let message = format!("a write to {writer} was refused: {cause}");
    let record = [&(now_ms() / 1000).to_ne_bytes(), message.as_bytes()].concat();
    if let Some(store) = super::mapped().filter(|_| std::mem::replace(&mut *RECORDED.lock(), record.clone()) != record)
    {
        let value = Value { tag: tag::SHORT_STRING, body: Body::Bytes(&record) };
        let _ = store.set(&store.key_in(space::META, RECORD.0, RECORD.1), value, Deadline::NEVER);
    }
    let mut logged = LOGGED.lock();
    if logged.len() < MAX_CAUSES && !logged.contains(&cause) {
        runtime::log(&message);
        logged.push(cause);
    }
}

/// As `note`, for a write that never reached the store, which would have counted it.
#[cold]
pub fn count_and_note(writer: &str, cause: impl Display) {
    super::mapped().inspect(|store| store.note_failed_write());
    note(writer, cause);
}

#[cold]
pub fn note_unstorable(writer: &str, unstorable: Unstorable) {
    let advice = match unstorable {
        Unstorable::TooHeavy | Unstorable::TooHeavyToRead => "",
        Unstorable::TooDeep | Unstorable::Recursive => "; store a flatter value",
        Unstorable::Object | Unstorable::Resource => "; store plain data in its place",
    };
    count_and_note(writer, format!("{unstorable}{advice}"));
}

/// For a value whose serialization has thrown. Only PHP's own message is sure to have no part of the value in it.
#[cold]
pub fn note_exception(writer: &str, exception: &Zval) -> PhpResult<()> {
    let previous = exception.call_method("getPrevious", &[])?;
    let exception = if previous.is_null() { exception } else { &previous };
    let message = exception.call_method("getMessage", &[])?;
    let message = String::from_utf8_lossy(message.as_bytes().unwrap_or_default());
    let is_php = message.starts_with("Serialization of '") && message.ends_with("' is not allowed");
    let detail = if is_php { format!(": {message}") } else { String::new() };
    count_and_note(
        writer,
        format!("serializing the value threw {}{detail}; store plain data in its place", exception.type_name()),
    );
    Ok(())
}

/// Nobody asked for the extension's own records and copies. And only LightCache knows where its `size` was set.
pub(super) fn from_store(store: &Store, key: &Key, error: WriteError) {
    let is_told_elsewhere = matches!(error, WriteError::TooManyEntries(_));
    if [space::META, space::ORIGIN].contains(&key.space()) || is_told_elsewhere || !runtime::is_php_thread() {
        return;
    }
    let advice = match (error, store.stalled_thread()) {
        (WriteError::Stalled, Some(thread)) => format!("; continue or end process {thread}"),
        _ => String::new(),
    };
    note(&writer_of(key.space(), key.namespace()), format!("{error}{advice}"));
}

pub fn writer_of(space: Space, namespace: &[u8]) -> String {
    match space {
        space::LIGHT | space::MARK => "LightCache".into(),
        space::WORKER => "WorkerCache".into(),
        space::OFFLOAD => "Offload".into(),
        space::APCU => "APCu".into(),
        space::POOL => {
            format!("the namespace \"{}\"", namespace[..namespace.len().min(MAX_NAMESPACE_BYTES)].escape_ascii())
        }
        _ => "a lock".into(),
    }
}

pub fn last(store: &Store) -> Option<LastRefusal> {
    let record = store.snapshot(&store.key_in(space::META, RECORD.0, RECORD.1))?;
    let (time, message) = record.bytes().split_first_chunk()?;
    Some(LastRefusal { time: u64::from_ne_bytes(*time), message: String::from_utf8_lossy(message).into_owned() })
}

pub fn clear() {
    *LOGGED.lock() = Vec::new();
    *RECORDED.lock() = Vec::new();
}
