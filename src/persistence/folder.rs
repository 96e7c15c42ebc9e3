//! Reading and replacing files in the folder, as root or as any user.

use std::cell::Cell;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;

use anyhow::{Context, Result, ensure};
use rustix::fs::{Access, AtFlags, FileType, Gid, Mode, OFlags, Stat, StatxAttributes, StatxFlags, Uid};
use rustix::io::Errno;
use rustix::{fs, process};
use zm_store::{Store, crash};

use super::baseline::digest;
use super::entries::check_size;
use super::format::Limits;
use super::lock::Lock;
use super::resolve::resolve;
use super::shared::{Number, Target};
use super::{in_place, jail};

const STICKY: u32 = 0o1000;
const ALL_READ: u32 = 0o004;
const GROUP_WRITES: u32 = 0o020;
const ALL_WRITE: u32 = 0o002;

pub struct Folder {
    fd: OwnedFd,
    stat: Stat,
    /// The persistence file's.
    pub name: OsString,
    /// Whom root's files must stay replaceable by, if the folder does not tell.
    worker: Option<u32>,
    /// The file is a mount point, as a single-file Docker volume is.
    pub is_file_mounted: bool,
    /// The user whom root acts for, and so may not exceed.
    acts_for: Option<u32>,
    /// The file was found in the middle of a rewrite.
    pub is_file_unfinished: Cell<bool>,
}

impl Folder {
    pub fn open(store: &Store, target: &Target) -> Result<Self> {
        let (path, name) = resolve(&jail::locate(store, target)?)?;
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let fd = fs::openat(path, ".", flags, Mode::empty()).context("cannot open its folder")?;
        let chooser = target.chosen_by.filter(|&user| user != 0);
        let worker = chooser.or(Some(Number::WorkerUser.get(store) as u32).filter(|&user| user != 0));
        let is_file_mounted = fs::statx(&fd, &name, AtFlags::SYMLINK_NOFOLLOW, StatxFlags::empty())
            .is_ok_and(|file| file.stx_attributes.contains(StatxAttributes::MOUNT_ROOT));
        let acts_for = chooser.filter(|_| process::geteuid().is_root());
        let folder = Self {
            stat: fs::fstat(&fd)?,
            fd,
            name,
            worker,
            is_file_mounted,
            acts_for,
            is_file_unfinished: Cell::new(false),
        };
        chooser.map_or(Ok(()), |user| folder.check_choice(store, user)).map(|()| folder)
    }

    /// A worker must not have its root master read or write what it could not itself.
    fn check_choice(&self, store: &Store, user: u32) -> Result<()> {
        let subject = self.stat_of(self.subject()).context("cannot open its folder")?;
        let identity = digest(&(user, subject.st_dev, subject.st_ino));
        if process::geteuid().as_raw() == user
            && fs::accessat(&self.fd, self.subject(), Access::WRITE_OK, AtFlags::EACCESS).is_ok()
        {
            Number::WritableFolder.set(store, identity)?;
        }
        let may_replace =
            |file: Stat| file.st_uid == user || (self.stat.st_mode & STICKY == 0 && file.st_mode & ALL_READ != 0);
        let may_write = subject.st_uid == user || Number::WritableFolder.get(store) == identity;
        ensure!(
            self.acts_for.is_none()
                || (may_write && (self.is_file_mounted || self.stat_of(&self.name).is_none_or(may_replace))),
            "user {user} named it to init(), and may not write there"
        );
        Ok(())
    }

    /// What a save locks and changes. Containers that share a mounted file each have a folder of their own.
    fn subject(&self) -> &OsStr {
        if self.is_file_mounted { &self.name } else { OsStr::new(".") }
    }

    /// A worker's right to a mounted file says nothing of the files beside it.
    fn may_touch(&self, name: &OsStr) -> bool {
        name == self.name || !self.is_file_mounted || self.acts_for.is_none()
    }

    pub fn lock(&self) -> Result<Lock> {
        Lock::take(|| Ok(self.open_file(self.subject(), OFlags::RDONLY).context("cannot lock it")?.into()))
    }

    fn open_file(&self, name: &OsStr, access: OFlags) -> Result<File, Errno> {
        // Opening a pipe must not wait for a writer.
        let flags = access | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        fs::openat(&self.fd, name, flags, Mode::empty()).map(File::from)
    }

    /// Changes whenever the file does, as far as its times can tell. It may also change when overlayfs copies the file up.
    pub fn version_of(&self, name: &OsStr) -> Option<impl PartialEq + use<>> {
        self.stat_of(name).map(|file| (file.st_ino, file.st_size, file.st_mtime, file.st_mtime_nsec))
    }

    /// None if there is no such file.
    pub fn read(&self, name: &OsStr, limits: Limits) -> Result<Option<Vec<u8>>> {
        if !self.may_touch(name) {
            return Ok(None);
        }
        let file = match self.open_file(name, OFlags::RDONLY) {
            Err(Errno::NOENT) => return Ok(None),
            opened => opened.context("cannot read it")?,
        };
        let stat = fs::fstat(&file)?;
        ensure!(FileType::from_raw_mode(stat.st_mode).is_file(), "it is not a regular file");
        let len = usize::try_from(stat.st_size)?;
        let mut bytes = Vec::new();
        check_size(len, limits)?;
        bytes.try_reserve_exact(len)?;
        (&file).take(len as u64).read_to_end(&mut bytes).context("cannot read it")?;
        // A private file that root put here would keep the workers from saving.
        if name == self.name && stat.st_nlink == 1 && stat.st_uid == 0 {
            let _ = self.owner_for(None).map(|owner| fs::fchown(&file, Some(owner), None));
        }
        let whole = in_place::whole_text(&bytes);
        if name == self.name {
            self.is_file_unfinished.set(whole.len() != bytes.len());
        }
        bytes.truncate(whole.end);
        bytes.drain(..whole.start);
        Ok(Some(bytes))
    }

    /// Atomic and durable. `is_still_wanted` is asked at the last moment. The folder must be locked.
    pub fn replace(&self, name: &OsStr, bytes: &[u8], is_still_wanted: impl Fn() -> Result<()>) -> Result<()> {
        ensure!(self.may_touch(name), Errno::ACCESS);
        if !self.is_file_mounted || name != self.name {
            let renamed = self.replace_by_rename(name, bytes, &is_still_wanted);
            // Before Linux 5.8, only this shows a mount point.
            let is_mounted = renamed.as_ref().is_err_and(|error| error.downcast_ref() == Some(&Errno::BUSY));
            let is_own = |user| self.stat_of(name).is_some_and(|file| file.st_uid == user);
            if !is_mounted || !self.acts_for.is_none_or(is_own) {
                return renamed;
            }
        }
        let file = self.open_file(name, OFlags::RDWR).context("cannot write")?;
        is_still_wanted()?;
        in_place::rewrite(&file, bytes).context("cannot write")
    }

    fn replace_by_rename(&self, name: &OsStr, bytes: &[u8], is_still_wanted: impl Fn() -> Result<()>) -> Result<()> {
        let temporary = [OsStr::new("."), &self.name, OsStr::new(".tmp")].into_iter().collect::<OsString>();
        let remove_temporary = || fs::unlinkat(&self.fd, &temporary, AtFlags::empty());
        let _ = remove_temporary();
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        let created = fs::openat(&self.fd, &temporary, flags, Mode::RUSR | Mode::WUSR);
        let mut file = File::from(created.context("cannot create a file in its folder")?);
        let mut put_in_place = || {
            crash::point();
            self.give_access(&file, self.stat_of(name));
            file.write_all(bytes).context("cannot write")?;
            crash::point();
            file.sync_all().context("cannot write")?;
            is_still_wanted()?;
            crash::point();
            fs::renameat(&self.fd, &temporary, &self.fd, name).context("cannot replace it")
        };
        put_in_place().inspect_err(|_| {
            let _ = remove_temporary();
        })?;
        crash::point();
        self.sync()
    }

    pub fn sync(&self) -> Result<()> {
        match fs::fsync(&self.fd) {
            // The file system has no such thing.
            Err(Errno::INVAL | Errno::NOTSUP | Errno::NOSYS | Errno::ROFS) => Ok(()),
            synced => synced.context("cannot sync its folder"),
        }
    }

    /// Private, unless the old file was shared with a group for writing. Some file systems have no owners.
    fn give_access(&self, file: &File, old: Option<Stat>) {
        let _ = fs::fchown(file, self.owner_for(old.as_ref()), None);
        let shared = old.filter(|old| old.st_mode & GROUP_WRITES != 0);
        let is_shared = shared.is_some_and(|old| fs::fchown(file, None, Some(Gid::from_raw(old.st_gid))).is_ok());
        let _ = fs::fchmod(file, Mode::from_raw_mode(if is_shared { 0o660 } else { 0o600 }));
    }

    /// Root gives its files to the user who will have to replace them.
    fn owner_for(&self, old: Option<&Stat>) -> Option<Uid> {
        let worker = self.worker.filter(|_| self.stat.st_mode & (GROUP_WRITES | ALL_WRITE) != 0);
        let candidates = [old.map(|old| old.st_uid), worker, Some(self.stat.st_uid)];
        candidates.into_iter().flatten().find(|&user| user != 0 && process::geteuid().is_root()).map(Uid::from_raw)
    }

    fn stat_of(&self, name: &OsStr) -> Option<Stat> {
        fs::statat(&self.fd, name, AtFlags::SYMLINK_NOFOLLOW).ok()
    }
}
