//! LightCache's JSON file. `docs/persistence.md` gives the behaviour and the format.

mod baseline;
mod control;
mod convert;
mod entries;
mod folder;
mod format;
mod in_place;
mod jail;
pub mod limits;
mod lock;
pub mod marks;
mod merge;
pub mod process;
mod resolve;
mod session;
mod shared;
pub mod takeover;
mod timer;

pub use control::{NO_PATH, configure, has_path, save, set_interval, status};
pub use entries::MAX_KEY_BYTES;
pub use format::RESERVED;
