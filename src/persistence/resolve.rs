//! Finding the file's folder. The path is walked by hand, so that root can refuse the links of other users.

use std::ffi::{OsStr, OsString};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use rustix::fs::{CWD, FileType, Mode, OFlags, fstat, openat, readlinkat};
use rustix::io::Errno;

use super::jail::Location;

const MAX_LINKS: usize = 40;

/// Returns the folder, opened for its path only, and the file's name in it. Neither a link nor `..` leads out of `root`.
pub fn resolve(Location { root, path }: &Location) -> Result<(OwnedFd, OsString)> {
    let flags = OFlags::PATH | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    let parts = |path: &Path| path.iter().rev().map(OsStr::to_owned).collect::<Vec<_>>();
    let root = openat(CWD, root, flags, Mode::empty())?;
    let identity = |folder: &OwnedFd| fstat(folder).map(|stat| (stat.st_dev, stat.st_ino));
    let mut folder = root.try_clone()?;
    let mut rest = parts(path);
    let mut link_owners = Vec::new();
    let is_root = rustix::process::geteuid().is_root();
    let name = loop {
        let name = rest.pop().context("it is not the path of a file")?;
        if name == "/" || (name == ".." && identity(&folder)? == identity(&root)?) {
            folder = root.try_clone()?;
            continue;
        }
        let part = match openat(&folder, &name, flags, Mode::empty()) {
            Err(Errno::NOENT) if rest.is_empty() => break name,
            part => part.context("cannot open its folder")?,
        };
        let stat = fstat(&part)?;
        if FileType::from_raw_mode(stat.st_mode).is_symlink() {
            ensure!(link_owners.len() < MAX_LINKS, Errno::LOOP);
            ensure!(!is_root || !rest.is_empty() || stat.st_uid == 0, refusal(stat.st_uid));
            link_owners.push(stat.st_uid);
            rest.extend(parts(OsStr::from_bytes(readlinkat(&part, "", Vec::new())?.as_bytes()).as_ref()));
        } else if rest.is_empty() {
            break name;
        } else {
            folder = part;
        }
    };
    // A user's link to a folder of their own gains them nothing.
    let folder_owner = fstat(&folder)?.st_uid;
    if let Some(&owner) = link_owners.iter().find(|&&owner| is_root && owner != 0 && owner != folder_owner) {
        bail!(refusal(owner));
    }
    Ok((folder, name))
}

fn refusal(owner: u32) -> String {
    format!("root does not follow a link that belongs to user {owner}; use the real path")
}
