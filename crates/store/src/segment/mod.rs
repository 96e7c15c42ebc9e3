//! The shared memory, and the file behind it if there is one.

mod byte_locks;
mod file;
mod mapping;
mod memory;
mod surroundings;
mod trusted_file;

pub use file::{IDENTITY_BYTES, SharedFile, TableFile, TableMaker};
pub use mapping::{Backing, HUGE_PAGE_BYTES, Mapping};
pub use memory::{Carver, Line, Memory};
