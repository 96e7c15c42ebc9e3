//! What all processes of one table know about its file, kept in the table.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use zm_store::{Body, Change, Deadline, Key, Store, Value, WriteError};

use crate::space;
use crate::value::stored;

const NAMESPACE: &[u8] = b"persistence";

/// Zero until set.
#[derive(Clone, Copy)]
pub enum Number {
    /// Seconds between automatic saves, plus one.
    Interval,
    /// When the present interval began, in Unix milliseconds.
    IntervalStart,
    /// Unix seconds.
    SavedAt,
    /// Whether the table has ever taken in the file.
    IsLoaded,
    /// Whether the table is a server's, whose changes prevail over others'.
    IsServer,
    /// The user that a root master's workers run as.
    WorkerUser,
    /// A digest of the folder that the caller of `init()` was found able to write to.
    WritableFolder,
    /// The process that opened the table, once it has shut down.
    Departed,
    /// A digest of the file's bytes, as last read or written.
    FileBytes,
    /// The same for a file that was about to be put in place, by a saver that may have been killed since.
    PendingBytes,
    /// The sums of the baseline's digests, which outlast a baseline that finds no room.
    TableSum,
    FileSum,
    /// Names the table's rescue file.
    RescueId,
    /// Who set each of the two limits.
    SizeSetBy,
    MaxStrlenSetBy,
    /// The jail whose root was last sent to the master.
    AnnouncedJail,
}

#[derive(Clone, Copy)]
pub enum Text {
    Target = 128,
    Error,
    Baseline,
    /// Where the path leads outside any jail.
    Route,
    /// Where the jail lies that the path was named in.
    JailPath,
    Takeover,
}

/// The file that the table is saved to.
#[derive(Clone, PartialEq, Eq)]
pub struct Target {
    pub path: PathBuf,
    /// The user who named it to `init()`. None if php.ini did.
    pub chosen_by: Option<u32>,
    /// The `chroot` that it was named in.
    pub jail: Option<u64>,
}

fn key<'a>(store: &Store, name: &'a [u8; 1]) -> Key<'a> {
    store.key_in(space::META, NAMESPACE, name)
}

impl Number {
    pub fn get(self, store: &Store) -> u64 {
        store.find(&key(store, &[self as u8])).map_or(0, |found| found.word())
    }

    pub fn is_set(self, store: &Store) -> bool {
        self.get(store) != 0
    }

    pub fn set(self, store: &Store, number: u64) -> Result<(), WriteError> {
        store.set(&key(store, &[self as u8]), stored::int(number.cast_signed()), Deadline::NEVER)
    }

    /// False if it is no longer `old`.
    pub fn swap(self, store: &Store, old: u64, new: u64) -> bool {
        let swapped = store.change(&key(store, &[self as u8]), |current| {
            let is_old = current.and_then(|current| stored::as_int(current.value())).unwrap_or(0) == old.cast_signed();
            (if is_old { Change::Put(stored::int(new.cast_signed()), Deadline::NEVER) } else { Change::Keep }, is_old)
        });
        swapped == Ok(true)
    }
}

impl Text {
    pub fn get(self, store: &Store) -> Option<Vec<u8>> {
        store.snapshot(&key(store, &[self as u8])).map(|snapshot| snapshot.bytes().to_vec())
    }

    pub fn set(self, store: &Store, bytes: &[u8]) -> Result<(), WriteError> {
        self.set_until(store, bytes, Deadline::NEVER)
    }

    pub fn set_until(self, store: &Store, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        let value = Value { tag: stored::tag::SHORT_STRING, body: Body::Bytes(bytes) };
        store.set(&key(store, &[self as u8]), value, deadline)
    }

    pub fn clear(self, store: &Store) -> Result<(), WriteError> {
        store.remove(&key(store, &[self as u8])).map(drop)
    }
}

impl Target {
    const NOBODY: u32 = u32::MAX;

    pub fn get(store: &Store) -> Option<Self> {
        let bytes = Text::Target.get(store)?;
        let (user, rest) = bytes.split_first_chunk()?;
        let mut parts = rest.splitn(2, |&byte| byte == 0);
        let path = parts.next()?;
        let jail = parts.next().and_then(|jail| jail.try_into().ok()).map(u64::from_ne_bytes);
        let chosen_by = Some(u32::from_ne_bytes(*user)).filter(|&user| user != Self::NOBODY);
        Some(Self { path: OsStr::from_bytes(path).into(), chosen_by, jail })
    }

    /// Also forgets the previous file.
    pub fn set(&self, store: &Store) -> Result<(), WriteError> {
        for number in [Number::IsLoaded, Number::FileBytes, Number::PendingBytes, Number::TableSum, Number::FileSum] {
            number.set(store, 0)?;
        }
        let user = self.chosen_by.unwrap_or(Self::NOBODY).to_ne_bytes();
        let jail = self.jail.map_or_default(|jail| [&[0][..], &jail.to_ne_bytes()].concat());
        Text::Target.set(store, &[&user, self.path.as_os_str().as_bytes(), &jail].concat())
    }
}
