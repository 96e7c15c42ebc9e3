//! What each of the table's key spaces is for.

use zm_store::Space;

pub const LIGHT: Space = Space::COUNTED;
pub const WORKER: Space = Space::STATE[0];
/// The `LIGHT` keys that are to be saved.
pub const MARK: Space = Space::STATE[1];
/// The extension's own records.
pub const META: Space = Space::VITAL;
/// Spin locks and leases.
pub const SPIN_LOCK: Space = Space::LOCKS[0];
pub const OFFLOAD_LOCK: Space = Space::LOCKS[1];
pub const POOL: Space = Space::CACHE[0];
pub const OFFLOAD: Space = Space::CACHE[1];
/// Copies of the entries that pools keep in Redis.
pub const ORIGIN: Space = Space::CACHE[2];
pub const APCU: Space = Space::TOGETHER;
