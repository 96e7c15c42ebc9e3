//! Every memory ordering in the store, but for those inside a mutex. `tests/loom.rs` checks these very files.

mod bucket;
mod emptying;
mod pins;

use super::sync;
pub use bucket::{Bucket, Seen, follow};
pub use emptying::{Emptying, Round, Swept};
pub use pins::{Freeze, Lending, PinList, PoolOwner, Scan, Tenancy};
