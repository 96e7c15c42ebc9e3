//! The locks on the table's file. The kernel releases each when its holder ends.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::time::{Duration, Instant};

use crate::error::OpenError;

/// Held while a process makes or joins the table.
const SET_UP_BYTE: i64 = 0;
/// Shared by all who are attached, forked children too.
const PRESENCE_BYTE: i64 = 1;
/// Each attached process locks the byte that lies its own pid beyond this one.
const FIRST_PID_BYTE: i64 = 2;
const TO_THE_END: i64 = 0;

/// A message names no more processes.
const MAX_PIDS: usize = 20;

/// Whom a lock belongs to.
#[derive(Clone, Copy)]
#[repr(i32)]
enum Holder {
    Descriptor = libc::F_OFD_SETLK,
    /// This keeps out the workers that share the descriptor too.
    Process = libc::F_SETLK,
}

pub(super) fn begin_set_up(file: &File, patience: Duration) -> Result<(), OpenError> {
    let start = Instant::now();
    while !set(file, Holder::Process, SET_UP_BYTE, libc::F_WRLCK)? {
        if start.elapsed() > patience {
            return Err(OpenError::Refused("another process began to set it up and is not getting on".into()));
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}

pub(super) fn end_set_up(file: &File) -> Result<(), OpenError> {
    set(file, Holder::Process, SET_UP_BYTE, libc::F_UNLCK).map(drop)
}

pub(super) fn show_presence(file: &File) -> Result<(), OpenError> {
    set(file, Holder::Descriptor, PRESENCE_BYTE, libc::F_RDLCK)?;
    show_pid(file);
    Ok(())
}

/// A child does not inherit this lock. Without it, others only know less.
pub(super) fn show_pid(file: &File) {
    let _ = set(file, Holder::Process, FIRST_PID_BYTE + i64::from(std::process::id()), libc::F_RDLCK);
}

/// Those that share this descriptor count too. Nobody can join meanwhile, since that takes the set-up lock.
pub(super) fn has_other_users(file: &File) -> Result<bool, OpenError> {
    Ok(find(file, libc::F_GETLK, PRESENCE_BYTE, 1)?.is_some())
}

/// Some of the other processes that are attached, in order.
pub(super) fn pids(file: &File) -> Vec<i64> {
    let mut pids = Vec::new();
    let mut ranges = Vec::from([(FIRST_PID_BYTE, i64::from(i32::MAX))]);
    while let Some((start, end)) = ranges.pop().filter(|_| pids.len() < MAX_PIDS) {
        if let Ok(Some(lock)) = find(file, libc::F_GETLK, start, end - start) {
            pids.push(lock.l_start - FIRST_PID_BYTE);
            ranges.extend(
                [(lock.l_start + 1, end), (start, lock.l_start)].into_iter().filter(|(start, end)| start < end),
            );
        }
    }
    pids.sort_unstable();
    pids
}

/// Whether an attached process has the same pid for us as for itself. None if none shows its pid.
pub(super) fn sees_pids_alike(file: &File) -> Result<Option<bool>, OpenError> {
    let found = find(file, libc::F_OFD_GETLK, FIRST_PID_BYTE, TO_THE_END)?;
    Ok(found.map(|lock| i64::from(lock.l_pid) == lock.l_start - FIRST_PID_BYTE))
}

/// False if another's lock is in the way.
fn set(file: &File, holder: Holder, byte: i64, kind: libc::c_int) -> Result<bool, OpenError> {
    match control(file, holder as libc::c_int, byte, 1, kind) {
        Ok(_) => Ok(true),
        Err(busy) if matches!(busy.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
        Err(cause) => Err(OpenError::from_io("lock the file")(cause)),
    }
}

/// A lock on any of these bytes that is not this process's or, by the other command, this descriptor's.
fn find(file: &File, command: libc::c_int, start: i64, len: i64) -> Result<Option<libc::flock>, OpenError> {
    let found = control(file, command, start, len, libc::F_WRLCK);
    let found = found.map_err(OpenError::from_io("lock the file"))?;
    Ok(Some(found).filter(|lock| lock.l_type != libc::F_UNLCK as i16))
}

fn control(file: &File, command: libc::c_int, start: i64, len: i64, kind: libc::c_int) -> std::io::Result<libc::flock> {
    let mut request =
        libc::flock { l_type: kind as i16, l_whence: libc::SEEK_SET as i16, l_start: start, l_len: len, l_pid: 0 };
    // SAFETY: the descriptor is open, and the request is what the lock commands take.
    let status = unsafe { libc::fcntl(file.as_raw_fd(), command, &raw mut request) };
    if status == 0 { Ok(request) } else { Err(std::io::Error::last_os_error()) }
}
