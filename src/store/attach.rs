//! A table in a file, through which unrelated processes share it.
//!
//! Two byte locks on the file order everything, and the kernel releases both: one is held during set-up, the other is
//! shared by all who are attached. The latter lasts as long as the mapping, in forked children too.

use std::ffi::OsStr;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;
use std::time::{Duration, Instant};

use crate::layout::{IDENTITY_BYTES, LAYOUT_VERSION, checked_size};
use crate::mapping::Mapping;
use crate::{OpenError, Rebase, Store, crash, trusted_file};

const MAGIC: &str = "zm_cache segment\n";
/// The identity's last eight bytes name the PID namespace of the processes that are attached.
const TEXT_BYTES: usize = IDENTITY_BYTES - 8;
const SET_UP_BYTE: i64 = 0;
const PRESENCE_BYTE: i64 = 1;
const SET_UP_PATIENCE: Duration = Duration::from_secs(30);
/// Far from where libraries and heaps go, so that every process is likely to have the creator's address free.
const ADDRESS_RANGE: std::ops::Range<usize> = 0x2000_0000_0000..0x3000_0000_0000;

pub struct SharedFile<'a> {
    pub path: &'a Path,
    /// A name or a number.
    pub group: Option<&'a OsStr>,
    /// One line that names the format of the values. Processes that differ in it never share a table.
    pub value_format: &'a str,
}

impl Store {
    /// Joins the table in `shared.path`. One that does not match is replaced, unless it is in use.
    pub fn attach(shared: &SharedFile, bytes: usize, rebase: Rebase) -> Result<Self, OpenError> {
        let wanted = identity(checked_size(bytes)?, shared.value_format);
        let file = trusted_file::open(shared.path, shared.group)?;
        wait_for_lock(&file, SET_UP_BYTE)?;
        let is_alone = lock(&file, PRESENCE_BYTE, libc::F_WRLCK)?;
        let found = read_identity(&file)?;
        let is_whole = file.metadata().is_ok_and(|metadata| metadata.len() == bytes as u64);
        let address = found.strip_prefix(&wanted).and_then(parse_address).filter(|_| is_whole);
        let store = match address {
            Some(address) => Self::over(Mapping::of_file(&file, bytes, address)?, rebase),
            None if !found.is_empty() && !found.starts_with(MAGIC) => {
                return Err(OpenError::Refused("it is not a zm_cache segment, and is left as it is".into()));
            }
            None if is_alone => Self::create(&file, bytes, &wanted, rebase).inspect_err(|_| drop(file.set_len(0)))?,
            None => return Err(OpenError::Refused(difference(&found, &wanted))),
        };
        agree_on_pid_namespace(&file, is_alone)?;
        if is_alone {
            store.thaw_seats();
        }
        lock(&file, PRESENCE_BYTE, libc::F_RDLCK)?;
        lock(&file, SET_UP_BYTE, libc::F_UNLCK)?;
        Ok(store)
    }

    /// The identity is written last, so a creator that is killed leaves a file that the next one replaces.
    fn create(file: &File, bytes: usize, identity: &str, rebase: Rebase) -> Result<Self, OpenError> {
        let write = |text: &str| file.write_all_at(text.as_bytes(), 0).map_err(OpenError::from_io("write the file"));
        file.set_len(0).map_err(OpenError::from_io("empty the file"))?;
        crash::point();
        write(MAGIC)?;
        crash::point();
        reserve(file, bytes)?;
        let slots = ADDRESS_RANGE.len() >> 21;
        let address = ADDRESS_RANGE.start + ((crate::layout::random()? as usize % slots) << 21);
        let mut store = Self::over(Mapping::of_file(file, bytes, address)?, rebase);
        store.format()?;
        crash::point();
        write(&format!("{identity}address: {:x}\n", store.mapping.start().addr()))?;
        crash::point();
        Ok(store)
    }
}

fn identity(bytes: usize, value_format: &str) -> String {
    let boot = std::fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
    let (machine, libc) = (std::env::consts::ARCH, if cfg!(target_env = "musl") { "musl" } else { "glibc" });
    let hash = crate::key::Secrets::fingerprint();
    format!(
        "{MAGIC}layout: {LAYOUT_VERSION} ({machine}, {libc}, hash {hash:x})\nvalues: {value_format}\nsize: {bytes} bytes\nboot: {}\n",
        boot.trim()
    )
}

fn read_identity(file: &File) -> Result<String, OpenError> {
    let mut bytes = [0; TEXT_BYTES];
    let len = file.read_at(&mut bytes, 0).map_err(OpenError::from_io("read the file"))?;
    Ok(String::from_utf8_lossy(&bytes[..len]).into_owned())
}

/// A robust mutex names its holder by thread id. Across PID namespaces two threads can have the same one, and the
/// kernel would take the death of one for that of the other. Zero stands for a namespace that is not known.
fn agree_on_pid_namespace(file: &File, is_alone: bool) -> Result<(), OpenError> {
    let own = std::fs::metadata("/proc/self/ns/pid").map_or(0, |namespace| namespace.ino());
    let mut recorded = [0; 8];
    file.read_exact_at(&mut recorded, TEXT_BYTES as u64).map_err(OpenError::from_io("read the file"))?;
    match u64::from_ne_bytes(recorded) {
        theirs if is_alone || theirs == 0 => {
            file.write_all_at(&own.to_ne_bytes(), TEXT_BYTES as u64).map_err(OpenError::from_io("write the file"))
        }
        theirs if own == theirs || own == 0 => Ok(()),
        _ => Err(OpenError::Refused(
            "processes of another PID namespace are using it; share theirs (Docker: --pid=container:NAME)".into(),
        )),
    }
}

fn parse_address(rest: &str) -> Option<usize> {
    usize::from_str_radix(rest.strip_prefix("address: ")?.split_once('\n')?.0, 16).ok()
}

fn difference(found: &str, wanted: &str) -> String {
    let mismatch = found.trim_end_matches('\0').lines().zip(wanted.lines()).find(|(found, wanted)| found != wanted);
    let cause = mismatch.map_or_else(
        || "it is damaged".into(),
        |(found, wanted)| format!("it has \"{}\" where this process has \"{wanted}\"", found.escape_debug()),
    );
    format!("{cause}, and other processes are using it; give all the same settings, or stop them")
}

/// Takes all the space now: a page that a full file system cannot supply later would be a SIGBUS.
fn reserve(file: &File, bytes: usize) -> Result<(), OpenError> {
    loop {
        // SAFETY: the descriptor is open.
        match unsafe { libc::posix_fallocate(file.as_raw_fd(), 0, bytes.cast_signed() as i64) } {
            0 => return Ok(()),
            libc::EINTR => {}
            libc::ENOSPC => {
                return Err(OpenError::Refused(format!(
                    "its file system has no room for {bytes} bytes; lower zm_cache.memory, or enlarge it (Docker: --shm-size)"
                )));
            }
            code => return Err(OpenError::from_io("reserve the space")(std::io::Error::from_raw_os_error(code))),
        }
    }
}

fn wait_for_lock(file: &File, byte: i64) -> Result<(), OpenError> {
    let start = Instant::now();
    while !lock(file, byte, libc::F_WRLCK)? {
        if start.elapsed() > SET_UP_PATIENCE {
            return Err(OpenError::Refused("another process began to set it up and is not getting on".into()));
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}

/// False if another process's lock is in the way.
fn lock(file: &File, byte: i64, kind: libc::c_int) -> Result<bool, OpenError> {
    let request =
        libc::flock { l_type: kind as i16, l_whence: libc::SEEK_SET as i16, l_start: byte, l_len: 1, l_pid: 0 };
    // SAFETY: the descriptor is open, and the request is what this command takes.
    if unsafe { libc::fcntl(file.as_raw_fd(), libc::F_OFD_SETLK, &raw const request) } == 0 {
        return Ok(true);
    }
    match std::io::Error::last_os_error() {
        busy if matches!(busy.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
        cause => Err(OpenError::from_io("lock the file")(cause)),
    }
}
