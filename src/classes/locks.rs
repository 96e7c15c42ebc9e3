//! Locks in the table that end with the request that took them.

use hashbrown::HashMap;
use zm_store::{Deadline, Holder, Space, Store, WriteError};

use crate::value::table;
use crate::zend::Local;

/// Past this many, the locks that a request never released are left for the store to clear when it needs the room.
const MAX_NOTED: usize = 1024;

type Noted = HashMap<(Space, Vec<u8>), Holder>;

/// The end of the request voids its locks in any case. These are noted only to give their space back at once.
static NOTED: Local<Option<Noted>> = Local::new(None);

/// False if it is held, by this request too.
pub fn acquire(store: &Store, space: Space, name: &[u8], token: &[u8], deadline: Deadline) -> Result<bool, WriteError> {
    let holder = table::holder().ok_or(WriteError::NoSeat)?;
    let acquired = store.acquire(&store.key(space, name), holder, token, deadline)?;
    NOTED.with(|noted| {
        let noted = noted.get_or_insert_default();
        if acquired && noted.len() < MAX_NOTED {
            noted.insert((space, name.to_vec()), holder);
        }
    });
    Ok(acquired)
}

/// With a token, only the lock that was taken with it. False if that was not held.
pub fn release(store: &Store, space: Space, name: &[u8], token: Option<&[u8]>) -> Result<bool, WriteError> {
    NOTED.with(|noted| noted.as_mut().map(|noted| noted.remove(&(space, name.to_vec()))));
    store.release(&store.key(space, name), token)
}

pub fn release_all() {
    let (Some(noted), Some(store)) = (NOTED.take(), table::store()) else { return };
    // A forked child has its parent's notes, but is another holder.
    let own = table::holder();
    for ((space, name), holder) in noted.iter().filter(|(_, holder)| Some(**holder) == own) {
        let _ = store.release_held_by(&store.key(*space, name), *holder);
    }
}
