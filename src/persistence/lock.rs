//! One load or save at a time, among all tables and users. The lock is on the folder, which needs no file of its own
//! and is released when its holder dies. A file that is a mount point is locked itself.
//! It is an `flock`: saving needs no hard links, `O_TMPFILE` or `fcntl` locks.

use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use rustix::fs::{FlockOperation, flock};
use rustix::io::Errno;

const PATIENCE: Duration = Duration::from_secs(20);
const PAUSE: Duration = Duration::from_millis(2);

/// The locked descriptors. A forked child must close its copies, or it would keep a killed parent's lock alive.
static HELD: Mutex<Vec<OwnedFd>> = Mutex::new(Vec::new());

pub type Held = MutexGuard<'static, Vec<OwnedFd>>;

pub struct Lock(RawFd);

/// Never kept while waiting for the disk.
pub fn held() -> Held {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lock {
    /// `open` gives a descriptor that shares no lock with any other.
    pub fn take(open: impl Fn() -> Result<OwnedFd>) -> Result<Self> {
        let start = Instant::now();
        loop {
            if let Some(lock) = Self::try_take(&open)? {
                return Ok(lock);
            }
            ensure!(start.elapsed() < PATIENCE, "another process has kept its folder locked for {PATIENCE:?}");
            std::thread::sleep(PAUSE);
        }
    }

    fn try_take(open: impl Fn() -> Result<OwnedFd>) -> Result<Option<Self>> {
        let mut held = held();
        let fd = open()?;
        match flock(&fd, FlockOperation::NonBlockingLockExclusive) {
            Err(Errno::WOULDBLOCK) => return Ok(None),
            locked => locked.context("cannot lock its folder")?,
        }
        let lock = Self(fd.as_raw_fd());
        held.push(fd);
        Ok(Some(lock))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        for fd in held().extract_if(.., |fd| fd.as_raw_fd() == self.0) {
            let _ = flock(fd, FlockOperation::Unlock);
        }
    }
}
