//! The file's text, as `docs/persistence.md` describes it. Uses neither the engine nor the table, so it can be fuzzed alone.

mod encoding;
mod read;
mod records;
mod tree;
mod write;

pub use read::{Document, import_framework_state, parse};
pub use records::{Json, Limits, RESERVED, Record, Records};
pub use tree::{Key, MAX_DEPTH, Tree, Unfit};
pub use write::render;
