//! Entries that live in Redis, with copies in the table that are never more than `maxLag` behind.
//!
//! Each write changes its entries and appends their keys to the namespace's log, in one script. A *position* names a
//! record of that log by its id and a random token, so it also names all history before it. A machine keeps the
//! position up to which it has dropped the copies of changed keys. Every script, whether it reads, writes or only asks,
//! takes that position and returns the records from there to the end. So a value always comes with the exact point in
//! history at which it was read.
//!
//! The copies of the logged keys go, then the position advances, and the copies count as *confirmed* as of the moment
//! before the script was sent. A read uses them for `maxLag` from then, unless `sync()` was called since. If the position
//! is no longer in the log (Redis was flushed, lost writes in a restart or failover, or trimmed or evicted the log), all
//! copies go: the namespace begins a new *generation*, and the old one is left to eviction.
//!
//! A fetched value becomes a copy only if it is known to be the value at the machine's position, and its key has not
//! been dropped since the fetch began. These steps run under a lock that is never held across I/O or PHP code and dies
//! with its owner. The position is written last, so a killed worker leaves only work to repeat. Lifetimes travel as
//! durations, and no machine's clock is compared with another's.

mod copies;
mod entries;
mod format;
mod freshness;
mod group_writes;
mod link;
pub mod names;
mod progress;
mod protocol;
mod scripts;
mod server;
mod tag_lists;
mod tickets;
mod trips;
mod turn;

pub use copies::current_namespace;
pub use entries::{BATCH, Entries, Fetched, Write};
pub use format::Text;
pub use group_writes::{GroupOutcome, Token};
pub use link::Link;
pub use server::{Origin, class};
pub use tickets::TICKET_SECONDS;
