//! Opening the segment's file. It holds pointers, so whoever can write it can run code in every attached process.

use std::ffi::{CString, OsStr};
use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io::ErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use super::mapping::above_standard_streams;
use crate::error::OpenError;
use crate::random;

const OWNER_ONLY: u32 = 0o600;
const OWNER_AND_GROUP: u32 = 0o660;

/// Opens a plain file that only this user, root and `group` can write.
pub(super) fn open(path: &Path, group_name: Option<&OsStr>, may_create: bool) -> Result<File, OpenError> {
    let group = group_name.map(group_id).transpose()?;
    if path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
        if !may_create {
            return Err(OpenError::Absent);
        }
        create(path, group)?;
    }
    let file = options().open(path).and_then(above_standard_streams).map_err(|cause| match cause.raw_os_error() {
        Some(libc::ELOOP) => OpenError::Refused("it is a symbolic link".into()),
        Some(libc::EACCES) => OpenError::Refused(match group_name {
            Some(name) => {
                format!("{cause}; add this user to the group {}, which zm_cache.shm_group names", name.display())
            }
            None => format!("{cause}; to share it between users, set zm_cache.shm_group"),
        }),
        _ => OpenError::from_io("open the file")(cause),
    })?;
    let metadata = file.metadata().map_err(OpenError::from_io("inspect the file"))?;
    check(&metadata, group).map_err(|reason| OpenError::Refused(reason.into()))?;
    if group.is_some_and(|group| group != metadata.gid() || metadata.mode() & OWNER_AND_GROUP != OWNER_AND_GROUP) {
        // The setting is newer than the file. Whoever may not change the file can still use it.
        let _ = grant(&file, group);
    }
    Ok(file)
}

/// A file that is to take the place of `old`, with its owner, group and mode.
pub(super) fn create_successor(path: &Path, old: &Metadata) -> Result<File, OpenError> {
    let file = options().create_new(true).open(path).and_then(above_standard_streams);
    let file = file.map_err(OpenError::from_io("create a file beside it"))?;
    // Only root can give a file away. The group is enough for a file that is shared through it.
    let is_shared = old.mode() & OWNER_AND_GROUP == OWNER_AND_GROUP;
    fchown(&file, Some(old.uid()), Some(old.gid()))
        .or_else(|cause| if is_shared { fchown(&file, None, Some(old.gid())) } else { Err(cause) })
        .and_then(|()| file.set_permissions(old.permissions()))
        .map_err(OpenError::from_io("give the new file the owner of the old one"))?;
    Ok(file)
}

fn options() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.read(true).write(true).mode(OWNER_ONLY).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK);
    options
}

fn check(metadata: &Metadata, group: Option<u32>) -> Result<(), &'static str> {
    // Only root and the members of a group can give a file to it.
    let has_our_group = group == Some(metadata.gid());
    // SAFETY: no preconditions.
    let has_our_owner = [0, unsafe { libc::geteuid() }].contains(&metadata.uid());
    if !metadata.is_file() {
        Err("it is not a plain file")
    } else if metadata.nlink() > 1 {
        Err("it has a second hard link")
    } else if metadata.mode() & libc::S_IWOTH != 0 {
        Err("everyone can write it")
    } else if has_our_group {
        Ok(())
    } else if !has_our_owner && is_unmapped(metadata.uid()) {
        Err("its owner is outside this process's user namespace")
    } else if !has_our_owner {
        Err("another user owns it, and its group is not zm_cache.shm_group")
    } else if metadata.mode() & libc::S_IWGRP != 0 {
        Err("a group other than zm_cache.shm_group can write it")
    } else {
        Ok(())
    }
}

/// The kernel shows such an owner as `nobody`.
fn is_unmapped(user: u32) -> bool {
    let covers = |line: &str| {
        let numbers: Vec<u64> = line.split_whitespace().filter_map(|number| number.parse().ok()).collect();
        matches!(numbers[..], [first, _, count] if (first..first + count).contains(&user.into()))
    };
    std::fs::read_to_string("/proc/self/uid_map").is_ok_and(|map| !map.lines().any(covers))
}

/// Under another name first, so that nobody finds the file before its group can open it.
fn create(path: &Path, group: Option<u32>) -> Result<(), OpenError> {
    let draft = path.with_file_name(format!(".zm_cache-{:016x}", random::number()?));
    let file = options().create_new(true).open(&draft).map_err(OpenError::from_io("create the file"))?;
    let named = grant(&file, group).map(|()| rename_unless_taken(&draft, path));
    let _ = std::fs::remove_file(&draft);
    // Not every file system can rename without replacing.
    match named?.or_else(|_| options().create_new(true).open(path).map(|file| drop(grant(&file, group)))) {
        Err(cause) if cause.kind() != ErrorKind::AlreadyExists => Err(OpenError::from_io("name the file")(cause)),
        _ => Ok(()),
    }
}

fn grant(file: &File, group: Option<u32>) -> Result<(), OpenError> {
    fchown(file, None, group).map_err(OpenError::from_io("give the file to zm_cache.shm_group"))?;
    let mode = if group.is_some() { OWNER_AND_GROUP } else { OWNER_ONLY };
    file.set_permissions(Permissions::from_mode(mode)).map_err(OpenError::from_io("set the file's mode"))
}

fn rename_unless_taken(from: &Path, to: &Path) -> std::io::Result<()> {
    let from = CString::new(from.as_os_str().as_bytes()).unwrap_or_default();
    let to = CString::new(to.as_os_str().as_bytes()).unwrap_or_default();
    let here = libc::AT_FDCWD;
    // SAFETY: both paths are C strings.
    let status =
        unsafe { libc::syscall(libc::SYS_renameat2, here, from.as_ptr(), here, to.as_ptr(), libc::RENAME_NOREPLACE) };
    if status == 0 { Ok(()) } else { Err(std::io::Error::last_os_error()) }
}

fn group_id(group: &OsStr) -> Result<u32, OpenError> {
    let name = CString::new(group.as_bytes()).unwrap_or_default();
    // SAFETY: the name is a C string, and the record is read at once, at start-up, before any other thread runs.
    let by_name = unsafe { libc::getgrnam(name.as_ptr()).as_ref() }.map(|record| record.gr_gid);
    by_name
        .or_else(|| group.to_str()?.parse().ok())
        .ok_or_else(|| OpenError::Refused(format!("zm_cache.shm_group names no group: \"{}\"", group.display())))
}
