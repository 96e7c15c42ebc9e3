//! A thin safe layer over the Zend engine. Everything here is for a thread that runs PHP.
//!
//! A fatal error leaves PHP code by `longjmp`. Calls into user code catch that and turn it into [`Thrown`], so that
//! Rust frames unwind normally. The allocator (`memory_limit`) and destructors can still jump: never create or drop a
//! value while holding a store lock or a [`Scoped`] borrow, and wrap work that owns much Rust memory in [`guarded`].

mod array;
mod ast;
mod call;
mod class;
mod coercion;
pub mod companion;
pub mod compiler;
mod exception;
pub mod ffi;
mod finalizer;
mod globals;
mod invoke;
mod layout;
mod local;
pub mod module;
mod object;
mod reference;
pub mod regex;
pub mod runtime;
pub mod secrets;
pub mod serializer;
mod signature;
pub mod stack;
mod string;
#[cfg(php_zts)]
pub mod thread_end;
pub mod threads;
mod uncloneable;
mod zval;

pub use array::{Array, ArrayKey, OwnedArray};
pub(crate) use call::method;
pub use call::{Call, Handler, Method, dispatch, dispatch_quickly};
pub use class::{Class, ClassBuilder, ClassCell};
pub use exception::{PhpResult, Thrown, guarded, throw, throw_object};
pub use finalizer::Finalizer;
pub use layout::Function;
use local::ModuleWide;
pub(crate) use local::per_thread;
pub use local::{PerThread, Scoped};
pub use object::{Object, Property};
pub use string::{OwnedStr, Str};
pub use zval::{Held, View, Zval};
