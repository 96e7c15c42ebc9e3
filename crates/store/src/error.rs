//! Why the table could not be opened or written.

use crate::limits::{MAX_KEY_BYTES, MAX_SEGMENT_BYTES, MIN_SEGMENT_BYTES};

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("a segment takes {min}M to {max}G, not {0} bytes", min = MIN_SEGMENT_BYTES >> 20, max = MAX_SEGMENT_BYTES >> 30)]
    Size(usize),
    #[error("cannot {action}: {cause}")]
    System { action: &'static str, cause: std::io::Error },
    #[error("there is no table there yet")]
    Absent,
    /// The file has to be opened again.
    #[error("its file has been deleted or replaced")]
    Gone,
    #[error("{0}")]
    Refused(String),
}

impl OpenError {
    /// Whether the process may not have that much more address space, or memory.
    #[must_use]
    pub fn is_out_of_memory(&self) -> bool {
        matches!(self, Self::System { cause, .. } if cause.kind() == std::io::ErrorKind::OutOfMemory)
    }

    pub(crate) fn last(action: &'static str) -> Self {
        Self::from_io(action)(std::io::Error::last_os_error())
    }

    pub(crate) fn from_io(action: &'static str) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::System { action, cause }
    }
}

/// A refused write changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum WriteError {
    #[error("the key or namespace is longer than {MAX_KEY_BYTES} bytes; shorten it")]
    KeyTooLong,
    #[error("the value is larger than the shared memory; raise zm_cache.memory")]
    TooLarge,
    #[error("the shared memory is full; raise zm_cache.memory")]
    Full,
    #[error("the table is full at {0} entries")]
    TooManyEntries(u64),
    #[error("the table is locked by a process that is not running (stopped by a signal or a debugger?)")]
    Stalled,
    #[error("too many processes use the table; raise zm_cache.memory")]
    NoSlot,
}
