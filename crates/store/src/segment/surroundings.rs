//! What the processes on one file must agree on: the machine's boot, their PID namespace, and the steady clock.
//!
//! `/proc` tells each of these, but a process may see only a part of it, or none. Each then has a second source.

use std::fs::File;
use std::os::unix::fs::{FileExt, MetadataExt};

use super::byte_locks;
use crate::clock;
use crate::error::OpenError;

/// The record's size, at the end of the file's identity.
pub const RECORD_BYTES: usize = size_of::<Record>();
/// Two estimates of the time of one boot differ by less, unless the clock was set in between.
const BOOT_TOLERANCE_US: u64 = 2_000_000;
/// Two measurements of one clock's start differ by less.
const CLOCK_TOLERANCE_US: u64 = 1000;
/// A clock that cannot be related to the table's gets one of so many eras, each about nine years long.
const ERAS: u64 = 16_381;
const ERA_US: u64 = 1 << 48;

/// This process's own, as they were when it opened the file.
pub(super) struct Surroundings {
    /// Empty if it is hidden.
    pub boot_id: String,
    record: Record,
    /// How far this time namespace's steady clock is ahead of the machine's, if that is known.
    clock_offset_us: Option<i64>,
}

/// What the file says of the processes that are attached.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Record {
    /// Zero if it is not known.
    pid_namespace: u64,
    /// By the wall clock.
    booted_at_us: u64,
    /// When the steady clock that the table's times are on was zero, by the wall clock.
    clock_start_us: u64,
    /// 1 if that is known to be the machine's own clock.
    is_machine_clock: u64,
}

impl Surroundings {
    pub fn observe() -> Self {
        let clock_offset_us = clock_offset_us();
        let record = Record {
            pid_namespace: namespace("pid").unwrap_or(0),
            booted_at_us: clock::start_of(libc::CLOCK_BOOTTIME),
            clock_start_us: clock::start_of(libc::CLOCK_MONOTONIC).wrapping_add_signed(clock_offset_us.unwrap_or(0)),
            is_machine_clock: clock_offset_us.is_some().into(),
        };
        let boot_id = std::fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
        Self { boot_id: boot_id.trim().into(), record, clock_offset_us }
    }

    /// Whether the table was made since the machine started. An older one has locks that nobody will ever release.
    pub fn is_same_boot(&self, file: &File, at: u64, boot_id: &str, is_in_use: bool) -> bool {
        if !boot_id.is_empty() && !self.boot_id.is_empty() {
            return boot_id == self.boot_id;
        }
        let is_near = |found: Record| found.booted_at_us.abs_diff(self.record.booted_at_us) < BOOT_TOLERANCE_US;
        is_in_use || is_in_memory(file) || Record::read(file, at).is_ok_and(is_near)
    }

    /// For a new table.
    pub fn establish(&self, file: &File, at: u64) -> Result<(), OpenError> {
        clock::shift_steady(self.shift_to_machine_clock());
        self.record.write(file, at)
    }

    /// For a table that is there already.
    pub fn agree(&self, file: &File, at: u64, is_in_use: bool) -> Result<(), OpenError> {
        let own = self.record;
        let mut record = Record::read(file, at)?;
        if is_in_use {
            check_pid_namespace(file, own.pid_namespace, record.pid_namespace)?;
        }
        if !is_in_use || own.pid_namespace != 0 {
            record.pid_namespace = own.pid_namespace;
        }
        record.booted_at_us = own.booted_at_us;
        let mut shift = self.shift_to_machine_clock();
        if own.is_machine_clock == 1 && record.is_machine_clock == 1 {
            // The wall clock may have been set since.
            record.clock_start_us = own.clock_start_us;
        } else if own.clock_start_us.abs_diff(record.clock_start_us) > CLOCK_TOLERANCE_US {
            // Its times and those of others then look long past or far ahead to each other, and neither is trusted.
            shift = shift.wrapping_add((own.clock_start_us / CLOCK_TOLERANCE_US % ERAS + 1) * ERA_US);
        }
        clock::shift_steady(shift);
        record.write(file, at)
    }

    fn shift_to_machine_clock(&self) -> u64 {
        self.clock_offset_us.unwrap_or(0).wrapping_neg().cast_unsigned()
    }
}

impl Record {
    fn read(file: &File, at: u64) -> Result<Self, OpenError> {
        let mut words = [[0; 8]; RECORD_BYTES / 8];
        file.read_exact_at(words.as_flattened_mut(), at).map_err(OpenError::from_io("read the file"))?;
        let [pid_namespace, booted_at_us, clock_start_us, is_machine_clock] = words.map(u64::from_ne_bytes);
        Ok(Self { pid_namespace, booted_at_us, clock_start_us, is_machine_clock })
    }

    fn write(self, file: &File, at: u64) -> Result<(), OpenError> {
        let words = [self.pid_namespace, self.booted_at_us, self.clock_start_us, self.is_machine_clock];
        file.write_all_at(words.map(u64::to_ne_bytes).as_flattened(), at).map_err(OpenError::from_io("write the file"))
    }
}

/// A robust mutex names its holder by thread id. Across PID namespaces two threads can have the same one, and the
/// kernel would take the death of one for that of the other.
fn check_pid_namespace(file: &File, own: u64, theirs: u64) -> Result<(), OpenError> {
    let is_same = if own != 0 && theirs != 0 { Some(own == theirs) } else { byte_locks::sees_pids_alike(file)? };
    let cause = match is_same {
        Some(true) => return Ok(()),
        Some(false) => "processes of another PID namespace are using it; share theirs (Docker: --pid=container:NAME)",
        None => "other processes are using it, and without /proc their PID namespace cannot be told; mount /proc",
    };
    Err(OpenError::Refused(cause.into()))
}

fn namespace(kind: &str) -> Option<u64> {
    std::fs::metadata(format!("/proc/self/ns/{kind}")).ok().map(|namespace| namespace.ino())
}

fn clock_offset_us() -> Option<i64> {
    let Some(own) = namespace("time") else {
        // With /proc, this is a kernel that has no time namespaces.
        return namespace("pid").map(|_| 0);
    };
    // The offsets that are shown are those of the namespace for children.
    if namespace("time_for_children") != Some(own) {
        return None;
    }
    parse_offset_us(&std::fs::read_to_string("/proc/self/timens_offsets").ok()?)
}

fn parse_offset_us(offsets: &str) -> Option<i64> {
    let line = offsets.lines().find_map(|line| line.strip_prefix("monotonic"))?;
    let mut numbers = line.split_whitespace().map(str::parse::<i64>);
    let seconds = numbers.next()?.ok()?;
    let nanoseconds = numbers.next()?.ok()?;
    seconds.checked_mul(1_000_000)?.checked_add(nanoseconds / 1000)
}

/// Such a file does not outlast a boot.
fn is_in_memory(file: &File) -> bool {
    const TMPFS_MAGIC: i128 = 0x0102_1994;
    // SAFETY: the descriptor is open, and zeros are a valid place for the result.
    unsafe {
        let mut found: libc::statfs = std::mem::zeroed();
        libc::fstatfs(std::os::fd::AsRawFd::as_raw_fd(file), &raw mut found) == 0
            && i128::from(found.f_type) == TMPFS_MAGIC
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_has_signed_seconds_and_nanoseconds_to_add() {
        assert_eq!(parse_offset_us("monotonic     -5 250000000\nboottime 7 0\n"), Some(-4_750_000));
        assert_eq!(parse_offset_us("boottime 7 0\n"), None);
    }

    #[test]
    fn without_a_boot_id_the_time_of_the_boot_decides() {
        // Cargo's folder for tests' files is unknown to a unit test, and the usual one may be in memory.
        let file = tempfile::tempfile_in(std::env::current_exe().unwrap().parent().unwrap()).unwrap();
        let own = Surroundings { boot_id: String::new(), ..Surroundings::observe() };
        own.record.write(&file, 0).unwrap();
        assert!(own.is_same_boot(&file, 0, "any", false));
        Record { booted_at_us: own.record.booted_at_us - 60_000_000, ..own.record }.write(&file, 0).unwrap();
        assert_eq!(own.is_same_boot(&file, 0, "", false), is_in_memory(&file));
        assert!(own.is_same_boot(&file, 0, "", true));
    }
}
