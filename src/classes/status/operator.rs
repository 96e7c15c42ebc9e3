//! `ZM\Cache\Internal\Operator`: what the command and the status page need beyond `Status`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use zm_store::{Deadline, Key, Store};

use crate::classes::leases;
use crate::status::spaces;
use crate::value::stored;
use crate::zend::{Call, ClassBuilder, PhpResult, method, runtime};
use crate::{space, table};

const ENDED_VISITS: &[u8] = b"ended visits";

pub fn register() {
    let methods = [
        method!("static onlyLook(?string $path = null): bool", only_look),
        method!("static tidy(): void", |_: &Call| {
            table::store().inspect(|store| spaces::tidy(store));
            Ok(())
        }),
        method!("static unlock(string $kind, string $name, string $namespace): bool", unlock),
        method!("static endVisit(string $id, int $until): void", end_visit),
        method!("static hasVisitEnded(string $id, int $start): bool", has_visit_ended),
    ];
    ClassBuilder::class("ZM\\Cache\\Internal\\Operator", None, &methods).final_().finish();
}

fn only_look(call: &Call) -> PhpResult<bool> {
    let path = call.given(0).map(|_| call.string(0)).transpose()?;
    if path.is_some_and(|path| path.contains(&0) || !runtime::may_open(path)) {
        return Err(call.value_error(0, "must have no NUL, and be within open_basedir"));
    }
    Ok(table::only_look(path.map(|path| PathBuf::from(OsStr::from_bytes(path)))))
}

fn unlock(call: &Call) -> PhpResult<bool> {
    let (name, namespace) = (call.string(1)?, call.string(2)?);
    let (space, namespace) = match call.string(0)? {
        b"lease" => (space::SPIN_LOCK, leases::lock_namespace(namespace)),
        b"spin_lock" => (space::SPIN_LOCK, namespace.into()),
        b"offload" => (space::OFFLOAD_LOCK, namespace.into()),
        _ => return Err(call.value_error(0, "must be one of lease, spin_lock, offload")),
    };
    Ok(table::store().is_some_and(|store| store.release(&store.key_in(space, &namespace, name), None) == Ok(true)))
}

fn end_visit(call: &Call) -> PhpResult<()> {
    let (id, until) = (call.string(0)?, Deadline::at_second(call.int(1)?));
    let _ = table::store().map(|store| store.set(&visit_key(store, id), stored::int(1), until));
    Ok(())
}

/// A new table does not know which visits had ended, so it ends all that began before it.
fn has_visit_ended(call: &Call) -> PhpResult<bool> {
    let (id, start) = (call.string(0)?, call.int(1)?);
    let has_ended =
        |store: &Store| start < store.creation_time().cast_signed() || store.find(&visit_key(store, id)).is_some();
    Ok(table::store().is_some_and(has_ended))
}

fn visit_key<'a>(store: &Store, id: &'a [u8]) -> Key<'a> {
    store.key_in(space::META, ENDED_VISITS, id)
}
