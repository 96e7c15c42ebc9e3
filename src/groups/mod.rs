//! How `GroupCache` keeps its entries, in the table or at an origin.

mod entries;
mod origin_writer;
mod pending_clear;
mod record;
mod shelf;

pub use entries::Entries;
pub use origin_writer::OriginWriter;
pub use pending_clear::PendingClear;
pub use shelf::Shelf;
