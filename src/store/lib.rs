//! A hash table in shared memory, for processes that may be killed at any instruction.
//!
//! Readers take no lock. Locks are taken in the order janitor, stripe, heap.
//! `docs/design.md` gives the layout, the invariants and what a crash at each step leaves.

mod attach;
mod bookmark;
pub mod clock;
mod compaction;
pub mod crash;
mod entry;
mod error;
mod eviction;
mod expiry;
mod guesses;
mod heap;
mod journal;
mod key;
mod layout;
mod lease;
mod mapping;
mod mutex;
mod prefetch;
mod protocol;
mod read;
mod reclaim;
mod room;
mod seat;
mod stats;
mod stripe;
mod trusted_file;
mod verify;
mod write;

use std::sync::atomic as sync;

pub use attach::SharedFile;
pub use bookmark::{Bookmark, Marked};
pub use clock::Deadline;
pub use entry::{Body, Shape, Value};
pub use error::{OpenError, WriteError};
pub use guesses::Guesses;
pub use key::{Key, MAX_KEY_BYTES, Space};
pub use layout::{MAX_SEGMENT_BYTES, MIN_SEGMENT_BYTES, Rebase, Store};
pub use lease::Holder;
pub use read::{Disturbed, Found, Listed, Snapshot};
pub use seat::{Legacy, MAX_PINS, Member};
pub use stats::{SpaceStats, Stats};
pub use write::{Change, Current, Limit};
