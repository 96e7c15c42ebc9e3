//! A thin safe layer over the Zend engine. Everything here is for a thread that runs PHP.
//!
//! A fatal error leaves PHP code by `longjmp`. Calls into user code catch that and turn it into [`Thrown`], so that
//! Rust frames unwind normally. The allocator (`memory_limit`) and destructors can still jump: never create or drop a
//! value while holding a store lock or a [`Scoped`] borrow, and wrap work that owns much Rust memory in [`guarded`].

mod ast;
mod call;
mod coercion;
pub mod companion;
pub mod compiler;
mod date;
mod declare;
mod exception;
pub mod extension;
pub mod ffi;
mod finalizer;
mod globals;
mod handlers;
pub mod ini;
mod invoke;
mod layout;
mod local;
pub mod lost_classes;
pub mod module;
mod precision;
mod reference;
pub mod regex;
pub mod runtime;
pub mod secrets;
pub mod serializer;
mod signature;
pub mod stack;
#[cfg(php_zts)]
pub mod thread_end;
pub mod threads;
mod types;
mod unwinding;

pub(crate) use call::method;
pub use call::{Call, dispatch};
pub use date::Zone;
pub use declare::ClassBuilder;
pub use exception::{throw, throw_object};
pub use finalizer::Finalizer;
pub use layout::Function;
use local::ModuleWide;
pub(crate) use local::per_thread;
pub use local::{PerThread, Scoped};
pub use signature::Method;
pub use types::{
    Array, ArrayKey, Blank, Class, ClassCell, Filled, Held, Object, OwnedArray, PhpResult, Place, Property, Str, View,
    Zval,
};
pub use unwinding::{Thrown, check, guarded};
