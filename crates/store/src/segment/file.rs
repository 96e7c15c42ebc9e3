//! A table in a file, through which unrelated processes share it.
//!
//! The file begins with its identity, a few lines of text that say who can use it. `byte_locks` order everything.

use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::{AtFlags, StatxFlags, statx};

use super::byte_locks::{self, Holder};
use super::mapping::{HUGE_PAGE_BYTES, Mapping};
use super::surroundings::{RECORD_BYTES, Surroundings};
use super::trusted_file;
use crate::error::OpenError;
use crate::limits::{MAX_SEGMENT_BYTES, MIN_SEGMENT_BYTES};
use crate::units::Bytes;
use crate::{crash, random};

pub const IDENTITY_BYTES: usize = 512;
const MAGIC: &str = "zm_cache segment\n";
/// The rest of the identity records the `Surroundings` of the processes that are attached.
const TEXT_BYTES: usize = IDENTITY_BYTES - RECORD_BYTES;
const RECORD_AT: u64 = TEXT_BYTES as u64;
const PATIENCE_AT_START: Duration = Duration::from_secs(30);
const PATIENCE_IN_A_REQUEST: Duration = Duration::from_secs(1);
/// Far from where libraries and heaps go, so that every process is likely to have the creator's address free.
const VIEW_ADDRESSES: std::ops::Range<usize> = 0x2000_0000_0000..0x3000_0000_0000;

pub struct SharedFile<'a> {
    pub path: &'a Path,
    /// A name or a number.
    pub group: Option<&'a OsStr>,
    /// One line that names the format of the values. Processes that differ in it never share a table.
    pub value_format: &'a str,
}

/// The open file. A forked worker can still join through it after giving up its rights, or its view of the path.
pub struct TableFile {
    /// Never duplicated: closing any descriptor of a file drops the locks of the process.
    file: Arc<File>,
    value_format: String,
    surroundings: Surroundings,
    /// After the first try the descriptor, and so its locks, may be shared with forked workers that each try again.
    was_tried: std::cell::Cell<bool>,
}

/// What the identity says beyond who can use the table.
struct Details {
    boot_id: String,
    size: Bytes,
    view_address: usize,
    /// Tells the file from a copy of it.
    inode: String,
}

impl TableFile {
    /// Opens or creates the file, without looking at the table in it.
    pub fn open(shared: &SharedFile) -> Result<Self, OpenError> {
        Ok(Self {
            file: trusted_file::open(shared.path, shared.group)?.into(),
            value_format: shared.value_format.into(),
            surroundings: Surroundings::observe(),
            was_tried: false.into(),
        })
    }

    #[must_use]
    pub fn is_deleted(&self) -> bool {
        self.file.metadata().is_ok_and(|metadata| metadata.nlink() == 0)
    }

    /// Maps the table, of whatever size it has while others use it. One that does not match is replaced if none does.
    /// `format` makes a table of a zeroed mapping. `join` is told whether this process is its only user.
    pub(crate) fn attach<T>(
        &self,
        layout: &str,
        size: Bytes,
        format: impl FnOnce(Mapping) -> Result<T, OpenError>,
        join: impl FnOnce(Mapping, bool) -> T,
    ) -> Result<T, OpenError> {
        let kind = format!("{MAGIC}layout: {layout}\nvalues: {}\n", self.value_format);
        let is_retry = self.was_tried.replace(true);
        let holder = if is_retry { Holder::Process } else { Holder::Descriptor };
        let patience = if is_retry { PATIENCE_IN_A_REQUEST } else { PATIENCE_AT_START };
        byte_locks::begin_set_up(&self.file, holder, patience)?;
        let table = self.attach_in_turn(&kind, size, is_retry, format, join);
        if table.is_ok() {
            byte_locks::show_presence(&self.file)?;
        }
        byte_locks::end_set_up(&self.file, holder)?;
        table
    }

    fn attach_in_turn<T>(
        &self,
        kind: &str,
        size: Bytes,
        is_retry: bool,
        format: impl FnOnce(Mapping) -> Result<T, OpenError>,
        join: impl FnOnce(Mapping, bool) -> T,
    ) -> Result<T, OpenError> {
        let found = self.identity()?;
        let metadata = self.file.metadata().map_err(OpenError::from_io("inspect the file"))?;
        if !found.is_empty() && !found.starts_with(MAGIC) {
            return Err(OpenError::Refused("it is not a zm_cache segment, and is left as it is".into()));
        }
        let has_strangers = byte_locks::has_other_users(&self.file)?;
        let inode = inode_of(&self.file, &metadata);
        // A worker that shares the descriptor may be using a table of our kind, and would not show.
        let is_alone = !has_strangers && !is_retry;
        let usable = found.strip_prefix(kind).and_then(Details::parse).filter(|details| {
            // A copy, as in a container's image, has the locks of processes that never had it.
            details.size.0 as u64 == metadata.len()
                && (has_strangers || details.inode == inode)
                && (!is_alone || details.size == size)
                && self.surroundings.is_same_boot(&self.file, RECORD_AT, &details.boot_id, has_strangers)
        });
        match usable {
            Some(details) => {
                self.surroundings.agree(&self.file, RECORD_AT, has_strangers)?;
                Ok(join(Mapping::of_file(&self.file, details.size, details.view_address)?, is_alone))
            }
            None if has_strangers => {
                let wanted = format!("{kind}boot: {}\n", self.surroundings.boot_id);
                Err(OpenError::Refused(difference(&found, &wanted)))
            }
            None => self.create(kind, size, inode, format).inspect_err(|_| drop(self.file.set_len(0))),
        }
    }

    /// The identity is written last, so a creator that is killed leaves a file that the next one replaces.
    fn create<T>(
        &self,
        kind: &str,
        size: Bytes,
        inode: String,
        format: impl FnOnce(Mapping) -> Result<T, OpenError>,
    ) -> Result<T, OpenError> {
        let write =
            |text: &str| self.file.write_all_at(text.as_bytes(), 0).map_err(OpenError::from_io("write the file"));
        self.file.set_len(0).map_err(OpenError::from_io("empty the file"))?;
        crash::point();
        write(MAGIC)?;
        crash::point();
        reserve(&self.file, size)?;
        let places = VIEW_ADDRESSES.len() / HUGE_PAGE_BYTES;
        let wish = VIEW_ADDRESSES.start + random::number()? as usize % places * HUGE_PAGE_BYTES;
        let mapping = Mapping::of_file(&self.file, size, wish)?;
        let boot_id = self.surroundings.boot_id.clone();
        let details = Details { boot_id, size, view_address: mapping.view_address(), inode };
        let table = format(mapping)?;
        self.surroundings.establish(&self.file, RECORD_AT)?;
        crash::point();
        write(&format!("{kind}{details}"))?;
        crash::point();
        Ok(table)
    }

    fn identity(&self) -> Result<String, OpenError> {
        let mut bytes = [0; TEXT_BYTES];
        let len = self.file.read_at(&mut bytes, 0).map_err(OpenError::from_io("read the file"))?;
        Ok(String::from_utf8_lossy(&bytes[..len]).into_owned())
    }
}

impl Details {
    fn parse(text: &str) -> Option<Self> {
        let mut lines = text.split_inclusive('\n');
        let mut field = |name: &str| lines.next()?.strip_prefix(name)?.strip_suffix('\n');
        let boot_id = field("boot: ")?.into();
        let size =
            field("size: ")?.parse().ok().filter(|size| (MIN_SEGMENT_BYTES..=MAX_SEGMENT_BYTES).contains(size))?;
        let view_address = usize::from_str_radix(field("view: ")?, 16).ok()?;
        Some(Self { boot_id, size: Bytes(size), view_address, inode: field("inode: ")?.into() })
    }
}

impl std::fmt::Display for Details {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(formatter, "boot: {}", self.boot_id)?;
        write!(formatter, "size: {}\nview: {:x}\ninode: {}\n", self.size.0, self.view_address, self.inode)
    }
}

/// Overlayfs keeps a file's number when it copies it up, but not its time of birth. The device differs in each mount.
fn inode_of(file: &File, metadata: &Metadata) -> String {
    format!("{} born {}", metadata.ino(), birth_of(file).unwrap_or_default().as_nanos())
}

/// Not `Metadata::created`, which always fails on musl.
fn birth_of(file: &File) -> Option<Duration> {
    let status = statx(file, c"", AtFlags::EMPTY_PATH, StatxFlags::BTIME).ok()?;
    if status.stx_mask & StatxFlags::BTIME.bits() == 0 {
        return None;
    }
    Some(Duration::new(status.stx_btime.tv_sec.try_into().ok()?, status.stx_btime.tv_nsec))
}

fn difference(found: &str, wanted: &str) -> String {
    let is_known = |line: &str| !line.ends_with(": ");
    let mut pairs = found.trim_end_matches('\0').lines().zip(wanted.lines());
    let mismatch = pairs.find(|(found, wanted)| found != wanted && is_known(found) && is_known(wanted));
    let cause = mismatch.map_or_else(
        || "it is damaged".into(),
        |(found, wanted)| format!("it has \"{}\" where this process has \"{wanted}\"", found.escape_debug()),
    );
    format!("{cause}, and other processes are using it; stop or restart them")
}

/// Takes all the space now: a page that a full file system cannot supply later would be a SIGBUS.
fn reserve(file: &File, size: Bytes) -> Result<(), OpenError> {
    let outcome = loop {
        // SAFETY: the descriptor is open.
        match unsafe { libc::posix_fallocate(file.as_raw_fd(), 0, size.0.cast_signed() as i64) } {
            0 => break Ok(()),
            libc::EINTR => {}
            libc::EOPNOTSUPP | libc::EINVAL => break write_zeros(file, size),
            code => break Err(std::io::Error::from_raw_os_error(code)),
        }
    };
    outcome.map_err(|cause| match cause.raw_os_error() {
        Some(libc::ENOSPC | libc::EDQUOT) => OpenError::Refused(format!(
            "its file system has no room for {} bytes; lower zm_cache.memory, or enlarge it (Docker: --shm-size)",
            size.0
        )),
        _ => OpenError::from_io("reserve the space")(cause),
    })
}

fn write_zeros(file: &File, size: Bytes) -> std::io::Result<()> {
    let zeros = vec![0; 1 << 16];
    for start in (MAGIC.len()..size.0).step_by(zeros.len()) {
        file.write_all_at(&zeros[..zeros.len().min(size.0 - start)], start as u64)?;
    }
    Ok(())
}
