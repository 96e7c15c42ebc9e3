//! Finding one file from both sides of a `chroot`, as between FPM's master and the workers of such a pool.
//!
//! A process is *jailed* if its root folder has changed since the table was opened. It cannot ask where that root lies,
//! so folders are recognised by device and inode. For a path that was named outside, the table holds the identity of
//! each folder on the way, and a jailed process drops the part up to its own root. For a path that was named inside, the
//! worker sends its root to the master, which learns that folder's path. No descriptor ever goes into a jail.

mod channel;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Context, Result, ensure};
use zm_store::Store;

pub use channel::{close, stop_receiving};

use super::baseline::digest;
use super::shared::{Number, Target, Text};

/// The identity of a folder that cannot be seen.
const MISSING: u64 = 0;

static FIRST_ROOT: AtomicU64 = AtomicU64::new(MISSING);

/// Where this process finds a file: at `path`, taking `root` for `/`.
#[derive(PartialEq, Eq)]
pub struct Location {
    pub root: PathBuf,
    pub path: PathBuf,
}

/// A path as seen from outside any jail.
struct Route {
    /// Without links.
    path: PathBuf,
    /// The identities of the file's folder and those above it.
    folders: Vec<u64>,
}

pub fn start(store: &Store, may_jail_workers: bool) {
    FIRST_ROOT.store(identity("/"), Relaxed);
    if may_jail_workers {
        channel::open();
        if Number::AnnouncedJail.is_set(store) {
            let _ = Number::AnnouncedJail.set(store, 0);
        }
    }
}

/// The identity of this process's jail, if it is in one.
pub fn current() -> Option<u64> {
    Some(identity("/")).filter(|&root| root != FIRST_ROOT.load(Relaxed))
}

/// Tells the master of this process's jail, if the path was named in it. False if the master cannot be told.
pub fn announce(store: &Store) -> bool {
    let jail = Target::get(store).and_then(|target| target.jail).filter(|&jail| Some(jail) == current());
    let Some(jail) = jail.filter(|&jail| Number::AnnouncedJail.get(store) != jail) else { return true };
    channel::send_root() && Number::AnnouncedJail.set(store, jail).is_ok()
}

pub fn locate(store: &Store, target: &Target) -> Result<Location> {
    let as_named = Location { root: "/".into(), path: target.path.clone() };
    match (current(), target.jail) {
        (None, None) => Ok(as_named),
        (None, Some(jail)) => Ok(Location { root: path_of(store, jail)?, ..as_named }),
        (Some(own), Some(jail)) => (own == jail).then_some(as_named).context("it is in another pool's chroot"),
        (Some(own), None) => {
            let Some(route) = Route::get(store, target) else { return Ok(as_named) };
            if let Some(path) = route.within(own) {
                return Ok(Location { path, ..as_named });
            }
            // The folder may be mounted at the same path inside.
            let is_same = [MISSING, folder_identity(target)].contains(&route.own_folder());
            ensure!(is_same, "it is outside this process's chroot, so only the master can save it");
            Ok(as_named)
        }
    }
}

/// Whether a path from php.ini leads nowhere for the master, but to a folder for this jailed process.
pub fn is_meant_inside(store: &Store, target: &Target) -> bool {
    let is_missing_outside = |own| {
        Route::get(store, target).is_some_and(|route| route.own_folder() == MISSING && route.within(own).is_none())
    };
    target.chosen_by.is_none() && current().is_some_and(is_missing_outside) && folder_identity(target) != MISSING
}

/// Leaves word for jailed processes of where the path leads. Root sees more of it than others, and has the last word.
pub fn note_route(store: &Store, target: &Target) {
    if target.jail.is_some()
        || current().is_some()
        || (!rustix::process::geteuid().is_root() && Route::get(store, target).is_some())
    {
        return;
    }
    let by_folder = || Some(target.path.parent()?.canonicalize().ok()?.join(target.path.file_name()?));
    let path = target.path.canonicalize().ok().or_else(by_folder).unwrap_or_else(|| target.path.clone());
    let numbers: Vec<u64> = [digest(&target.path)].into_iter().chain(path.ancestors().skip(1).map(identity)).collect();
    let bytes = [path.as_os_str().as_bytes(), &[0], bytemuck::cast_slice(&numbers)].concat();
    if Text::Route.get(store).as_ref() != Some(&bytes) {
        let _ = Text::Route.set(store, &bytes);
    }
}

impl Route {
    fn get(store: &Store, target: &Target) -> Option<Self> {
        let bytes = Text::Route.get(store)?;
        let mut parts = bytes.splitn(2, |&byte| byte == 0);
        let path = OsStr::from_bytes(parts.next()?).into();
        let (words, _) = parts.next()?.as_chunks();
        let mut numbers = words.iter().copied().map(u64::from_ne_bytes);
        let is_for_target = numbers.next() == Some(digest(&target.path)) && numbers.len() > 0;
        is_for_target.then(|| Self { path, folders: numbers.collect() })
    }

    /// The identity of the folder that has the file.
    fn own_folder(&self) -> u64 {
        self.folders[0]
    }

    fn within(&self, jail: u64) -> Option<PathBuf> {
        let (root, _) = self.path.ancestors().skip(1).zip(&self.folders).find(|&(_, &folder)| folder == jail)?;
        Some(Path::new("/").join(self.path.strip_prefix(root).ok()?))
    }
}

/// The master keeps what it learns in the table, where scripts that share the table find it too.
fn path_of(store: &Store, jail: u64) -> Result<PathBuf> {
    let noted = Text::JailPath.get(store).map(|bytes| PathBuf::from(OsStr::from_bytes(&bytes)));
    if let Some(path) = noted.filter(|path| identity(path) == jail) {
        return Ok(path);
    }
    let path = channel::roots().into_iter().find(|path| identity(path) == jail);
    let path = path.context("init() named it inside a chroot that this process cannot find")?;
    let _ = Text::JailPath.set(store, path.as_os_str().as_bytes());
    Ok(path)
}

fn folder_identity(target: &Target) -> u64 {
    target.path.parent().map_or(MISSING, identity)
}

fn identity(folder: impl AsRef<Path>) -> u64 {
    std::fs::metadata(folder).map_or(MISSING, |folder| digest(&(folder.dev(), folder.ino())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_gives_the_path_from_inside_any_folder_on_the_way() {
        let route = Route { path: "/srv/jail/data/cache.json".into(), folders: vec![40, 30, 20, 10] };
        assert_eq!(route.own_folder(), 40);
        assert_eq!(route.within(30), Some("/data/cache.json".into()));
        assert_eq!(route.within(10), Some(route.path.clone()));
        assert_eq!(route.within(99), None);
    }
}
