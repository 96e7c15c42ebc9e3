//! A table in a file, through which unrelated processes share it.
//!
//! The file begins with its identity, a few lines of text that say who can use it. `byte_locks` order everything.

use std::cell::Cell;
use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::{AtFlags, StatxFlags, statx};

use super::byte_locks;
use super::mapping::{HUGE_PAGE_BYTES, Mapping, identity_of};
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
const FIRST_PATIENCE: Duration = Duration::from_secs(30);
const LATER_PATIENCE: Duration = Duration::from_secs(1);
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
    /// Its device and inode, since a program may close descriptors that are not its own.
    identity: Option<(u64, u64)>,
    path: PathBuf,
    value_format: String,
    surroundings: Surroundings,
    was_tried: Cell<bool>,
    resize_failure: Cell<Option<OpenError>>,
}

/// What the store does with the mappings of a file.
pub trait TableMaker {
    type Table;

    /// For a zeroed mapping.
    fn format(&self, mapping: Mapping) -> Result<Self::Table, OpenError>;
    fn join(&self, mapping: Mapping, is_alone: bool) -> Self::Table;
    /// Formats the zeroed mapping, and fills it from `old`.
    fn carry_over(&self, old: &Self::Table, mapping: Mapping) -> Result<Self::Table, OpenError>;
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
        Self::new(shared, true)
    }

    pub fn open_existing(shared: &SharedFile) -> Result<Self, OpenError> {
        Self::new(shared, false)
    }

    fn new(shared: &SharedFile, may_create: bool) -> Result<Self, OpenError> {
        let file = trusted_file::open(shared.path, shared.group, may_create)?;
        Ok(Self {
            identity: identity_of(&file),
            file: file.into(),
            path: shared.path.into(),
            value_format: shared.value_format.into(),
            surroundings: Surroundings::observe(),
            was_tried: false.into(),
            resize_failure: None.into(),
        })
    }

    /// If not, the descriptor's number may be another file's by now, and this must not be dropped.
    #[must_use]
    pub fn is_open(&self) -> bool {
        identity_of(&self.file) == self.identity
    }

    #[must_use]
    pub fn is_deleted(&self) -> bool {
        self.file.metadata().is_ok_and(|metadata| metadata.nlink() == 0)
    }

    /// Zero if it has no table.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        self.file.metadata().map_or(0, |metadata| metadata.len() as usize)
    }

    /// Why the last `attach` has left the table at its old size, although nobody else had it.
    pub fn take_resize_failure(&self) -> Option<OpenError> {
        self.resize_failure.take()
    }

    /// Deletes the file if no process has made a table in it.
    pub fn discard_if_empty(&self) {
        if self.is_open() && self.table_bytes() == 0 && byte_locks::begin_set_up(&self.file, Duration::ZERO).is_ok() {
            if self.table_bytes() == 0 && self.is_at_its_path() {
                let _ = std::fs::remove_file(&self.path);
            }
            let _ = byte_locks::end_set_up(&self.file);
        }
    }

    fn draft_path(&self) -> PathBuf {
        self.path.with_added_extension("resizing")
    }

    fn is_at_its_path(&self) -> bool {
        self.path.symlink_metadata().ok().map(|found| (found.dev(), found.ino())) == self.identity
    }

    /// Maps the table. If nobody else has it, one of another size is carried over, and one of another kind is replaced.
    /// Without a `size` it does neither, and makes no table.
    pub(crate) fn attach<M: TableMaker>(
        &self,
        layout: &str,
        size: Option<Bytes>,
        maker: &M,
    ) -> Result<M::Table, OpenError> {
        let kind = format!("{MAGIC}layout: {layout}\nvalues: {}\n", self.value_format);
        byte_locks::begin_set_up(
            &self.file,
            if self.was_tried.replace(true) { LATER_PATIENCE } else { FIRST_PATIENCE },
        )?;
        let table = self.attach_in_turn(&kind, size, maker);
        byte_locks::end_set_up(&self.file)?;
        table
    }

    fn attach_in_turn<M: TableMaker>(&self, kind: &str, size: Option<Bytes>, maker: &M) -> Result<M::Table, OpenError> {
        let found = self.identity()?;
        let metadata = self.file.metadata().map_err(OpenError::from_io("inspect the file"))?;
        if metadata.nlink() == 0 {
            return Err(OpenError::Gone);
        }
        if !found.is_empty() && !found.starts_with(MAGIC) {
            return Err(OpenError::Refused("it is not a zm_cache segment, and is left as it is".into()));
        }
        let is_in_use = byte_locks::has_other_users(&self.file)?;
        let usable = found.strip_prefix(kind).and_then(Details::parse).filter(|details| {
            // A copy, as in a container's image, has the locks of processes that never had it.
            details.size.0 as u64 == metadata.len()
                && (is_in_use || details.inode == inode_of(&self.file))
                && self.surroundings.is_same_boot(&self.file, RECORD_AT, &details.boot_id, is_in_use)
        });
        let table = match (usable, size) {
            (Some(details), _) => {
                self.surroundings.agree(&self.file, RECORD_AT, is_in_use)?;
                let table = maker.join(Mapping::of_file(&self.file, details.size, details.view_address)?, !is_in_use);
                if size.is_some() && !is_in_use && self.is_at_its_path() {
                    // A process that was killed in a change of size leaves this.
                    let _ = std::fs::remove_file(self.draft_path());
                }
                if let Some(size) = size.filter(|&size| size != details.size && !is_in_use) {
                    match self.resize(kind, size, &metadata, |mapping| maker.carry_over(&table, mapping)) {
                        Ok(new) => return Ok(new),
                        Err(failure) => self.resize_failure.set(Some(failure)),
                    }
                }
                table
            }
            (None, _) if is_in_use => {
                let wanted = format!("{kind}boot: {}\n", self.surroundings.boot_id);
                return Err(OpenError::Refused(difference(&found, &wanted, &byte_locks::pids(&self.file))));
            }
            (None, None) => return Err(OpenError::Absent),
            (None, Some(size)) => self
                .create(&self.file, kind, size, |mapping| maker.format(mapping))
                .inspect_err(|_| drop(self.file.set_len(0)))?,
        };
        byte_locks::show_presence(&self.file)?;
        Ok(table)
    }

    /// Makes the new table in a file beside the old one, and renames that. So a kill leaves one table or the other.
    fn resize<T>(
        &self,
        kind: &str,
        size: Bytes,
        old: &Metadata,
        fill: impl FnOnce(Mapping) -> Result<T, OpenError>,
    ) -> Result<T, OpenError> {
        if !self.is_at_its_path() {
            return Err(OpenError::Refused("this process cannot reach the file's folder".into()));
        }
        let draft = self.draft_path();
        let replace = || {
            let new = Arc::new(trusted_file::create_successor(&draft, old)?);
            let table = self.create(&new, kind, size, fill)?;
            // Entries have times on the old table's steady clock.
            let mut record = [0; RECORD_BYTES];
            (self.file.read_exact_at(&mut record, RECORD_AT).and_then(|()| new.write_all_at(&record, RECORD_AT)))
                .map_err(OpenError::from_io("write the file"))?;
            byte_locks::show_presence(&new)?;
            crash::point();
            std::fs::rename(&draft, &self.path).map_err(OpenError::from_io("replace the file"))?;
            crash::point();
            Ok(table)
        };
        let outcome = replace().inspect_err(|_| drop(std::fs::remove_file(&draft)));
        // Making a table has set this process's clock as for a new one.
        let _ = self.surroundings.agree(&self.file, RECORD_AT, false);
        outcome
    }

    /// The identity is written last, so a creator that is killed leaves a file that the next one replaces.
    fn create<T>(
        &self,
        file: &Arc<File>,
        kind: &str,
        size: Bytes,
        format: impl FnOnce(Mapping) -> Result<T, OpenError>,
    ) -> Result<T, OpenError> {
        let write = |text: &str| file.write_all_at(text.as_bytes(), 0).map_err(OpenError::from_io("write the file"));
        file.set_len(0).map_err(OpenError::from_io("empty the file"))?;
        crash::point();
        write(MAGIC)?;
        crash::point();
        reserve(file, size)?;
        let places = VIEW_ADDRESSES.len() / HUGE_PAGE_BYTES;
        let wish = VIEW_ADDRESSES.start + random::number()? as usize % places * HUGE_PAGE_BYTES;
        let mapping = Mapping::of_file(file, size, wish)?;
        let boot_id = self.surroundings.boot_id.clone();
        let details = Details { boot_id, size, view_address: mapping.view_address(), inode: inode_of(file) };
        let table = format(mapping)?;
        self.surroundings.establish(file, RECORD_AT)?;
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
fn inode_of(file: &File) -> String {
    format!(
        "{} born {}",
        identity_of(file).map_or(0, |(_, inode)| inode),
        birth_of(file).unwrap_or_default().as_nanos()
    )
}

/// Not `Metadata::created`, which always fails on musl.
fn birth_of(file: &File) -> Option<Duration> {
    let status = statx(file, c"", AtFlags::EMPTY_PATH, StatxFlags::BTIME).ok()?;
    if status.stx_mask & StatxFlags::BTIME.bits() == 0 {
        return None;
    }
    Some(Duration::new(status.stx_btime.tv_sec.try_into().ok()?, status.stx_btime.tv_nsec))
}

fn difference(found: &str, wanted: &str, pids: &[i64]) -> String {
    let is_known = |line: &str| !line.ends_with(": ");
    let mut pairs = found.trim_end_matches('\0').lines().zip(wanted.lines());
    let mismatch = pairs.find(|(found, wanted)| found != wanted && is_known(found) && is_known(wanted));
    let cause = mismatch.map_or_else(
        || "it is damaged".into(),
        |(found, wanted)| format!("it has \"{}\" where this process has \"{wanted}\"", found.escape_debug()),
    );
    let pids: Vec<_> = pids.iter().map(i64::to_string).collect();
    let list = if pids.is_empty() { String::new() } else { format!(" (pid {})", pids.join(", ")) };
    format!("{cause}, and other processes are using it; stop or restart them{list}")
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
