//! What `ZM\Cache\Status` tells of the table: its figures, and previews of its values.

mod advice;
mod dump;
pub mod preview;
pub mod prometheus;
pub mod report;
pub mod spaces;
