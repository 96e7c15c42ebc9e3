//! Values with objects, stored so that a read only has to allocate each object and fill its slots.
//!
//! A *graph* is an image like any array's, and is lent, copied and remembered like one. It is a list of three: a
//! `program` that says how to put the value together, the *constants* that the program uses in order (scalars, strings,
//! and whole arrays without objects), and the names of the classes and their properties.
//!
//! The result must be that of `unserialize(serialize($value))`. So `write` calls `__serialize` and `__sleep` in PHP's
//! order, and leaves to PHP's serializer what only that can do. `build` fills slots only for a class whose layout has the
//! fingerprint that it had at the write. Otherwise `text` makes the output of `serialize()`, and PHP reads that.

mod build;
mod classes;
mod dates;
mod program;
mod scan;
mod text;
mod write;

pub use build::{Builder, Unbuilt};
pub use classes::Layouts;
pub use scan::holds_resource;
pub use text::text_of;
pub use write::{Stop, write};
