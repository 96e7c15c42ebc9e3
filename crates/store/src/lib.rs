//! A hash table in shared memory, for processes that may be killed at any instruction.
//!
//! Each layer keeps its part of the segment to itself, and uses only those before it:
//!
//! | Layer | |
//! |---|---|
//! | `protocol` | Every memory ordering that the others rely on |
//! | `segment` | The mappings, and the file behind them |
//! | `heap` | The allocator |
//! | `members` | Who uses the table, what they have pinned, and what waits for them to let go |
//! | `index` | Keys, entries and buckets: reading without a lock, and changing under one |
//! | `room` | Freeing what is dead, joining holes, and evicting |
//! | `store` | The public operations |
//!
//! Locks are taken in the order janitor, stripe, heap. `docs/design.md` has a glossary, the invariants, and what a
//! crash at each step leaves.

pub mod clock;
pub mod crash;
mod error;
mod forks;
mod heap;
mod index;
mod limits;
mod members;
mod mutex;
pub mod prefetch;
mod protocol;
mod random;
mod room;
mod segment;
mod space;
mod store;
mod units;

use std::sync::atomic as sync;

pub use clock::{Deadline, now_ms};
pub use error::{OpenError, WriteError};
pub use forks::prepare_for_forks;
pub use index::{Body, Current, Disturbed, Found, Key, Listed, Note, Rebase, Shape, Snapshot, Value, Version};
pub use limits::{MAX_KEY_BYTES, MAX_PINS, MAX_SEGMENT_BYTES, MIN_SEGMENT_BYTES};
pub use members::{Inheritance, LockOwner};
pub use room::{COPIES_FOR_IMAGE, IsFlushed};
pub use segment::{SharedFile, TableFile};
pub use space::Space;
pub use store::{Change, EpochStats, Limit, Member, Parked, SpaceStats, Stats, Store};
