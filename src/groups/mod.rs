//! How `GroupCache` keeps its entries, in the table or at an origin.

mod entries;
mod names;
mod pending_clear;
mod shelf;

pub use entries::Entries;
pub use pending_clear::PendingClear;
pub use shelf::Shelf;
