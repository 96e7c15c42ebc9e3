//! Choosing the table's file, starting its loads and saves, and reporting what came of them.

use std::path::Path;

use anyhow::{Context, Result};
use rustix::io::Errno;
use zm_store::{Store, clock};

use super::folder::Folder;
use super::session::{Occasion, Session};
use super::shared::{Number, Target, Text};
use super::{baseline, entries, jail};

pub const NO_PATH: &str = "there is no persistence file; set zm_cache.light_cache.persistence_path";
/// Errors are kept in the heap's small reserve.
const MAX_ERROR_CHARS: usize = 1000;

#[derive(Default)]
pub struct Status {
    /// When a save last succeeded, whether or not it had anything to write. Unix seconds.
    pub last_save: Option<i64>,
    /// Why the last load or save failed, if it did.
    pub last_error: Option<String>,
}

/// What came of a load or a save. Each message names the file.
#[derive(Default)]
#[must_use]
pub struct Report {
    pub error: Option<String>,
    pub warnings: Vec<String>,
}

pub fn status(store: &Store) -> Status {
    Status {
        last_save: Some(Number::SavedAt.get(store).cast_signed()).filter(|&time| time != 0),
        last_error: Text::Error.get(store).map(|text| String::from_utf8_lossy(&text).into_owned()),
    }
}

pub fn has_path(store: &Store) -> bool {
    Target::get(store).is_some()
}

/// Makes this table's changes prevail over those that scripts and people make to the file meanwhile.
pub fn note_server(store: &Store) {
    Number::IsServer.swap(store, 0, 1);
}

pub fn set_interval(store: &Store, seconds: u64) {
    if interval(store) != Some(seconds) {
        let _ = Number::IntervalStart.set(store, clock::now_ms());
        let _ = Number::Interval.set(store, seconds.saturating_add(1));
    }
}

pub fn interval(store: &Store) -> Option<u64> {
    Number::Interval.get(store).checked_sub(1)
}

pub fn save(store: &Store) -> Report {
    save_on(store, Occasion::Request)
}

/// For `init()`. An empty path ends persistence, and none keeps the present one.
pub fn configure(store: &Store, path: Option<&Path>, have_limits_changed: bool) -> Report {
    let present = Target::get(store);
    let chosen = path.map(|path| target_at(path, Some(rustix::process::geteuid().as_raw())));
    let is_same = |chosen: &Option<Target>| match (chosen, &present) {
        (Some(chosen), Some(present)) => is_same_file(store, chosen, present),
        (chosen, present) => chosen.is_none() && present.is_none(),
    };
    let Some(chosen) = chosen.filter(|chosen| !is_same(chosen)) else {
        let is_due = have_limits_changed || !Number::IsLoaded.is_set(store);
        return present.filter(|_| is_due).map_or_else(Report::default, |target| load(store, &target, true));
    };
    let farewell = save_on(store, Occasion::Parting);
    let mut report = chosen.map_or_else(
        || Report { error: Text::Target.clear(store).err().map(|error| error.to_string()), warnings: Vec::new() },
        |target| load(store, &target, true),
    );
    report.warnings.extend(farewell.messages());
    report
}

/// None for an empty path. The working directory may change later.
pub fn target_at(path: &Path, chosen_by: Option<u32>) -> Option<Target> {
    std::path::absolute(path).ok().map(|path| Target { path, chosen_by, jail: jail::current() })
}

fn is_same_file(store: &Store, one: &Target, other: &Target) -> bool {
    if one.jail == other.jail {
        return one.path == other.path;
    }
    matches!((jail::locate(store, one), jail::locate(store, other)), (Ok(one), Ok(other)) if one == other)
}

/// Makes `target` the table's file. `is_shared` says that other processes may be using the table.
pub fn load(store: &Store, target: &Target, is_shared: bool) -> Report {
    report(store, "loading", target, |warnings| {
        jail::note_route(store, target);
        let folder = Folder::open(store, target);
        let lock =
            folder.as_ref().ok().filter(|folder| is_shared || folder.is_file_mounted).map(Folder::lock).transpose();
        let is_new =
            Target::get(store).is_none_or(|present| (&present.path, present.jail) != (&target.path, target.jail));
        if is_new {
            target.set(store)?;
        }
        // A folder that is yet to be made holds nothing to load.
        if folder.as_ref().is_err_and(|error| error.downcast_ref() == Some(&Errno::NOENT)) {
            return Ok(());
        }
        let _lock = lock?;
        let occasion = if is_new { Occasion::FirstLoad } else { Occasion::Reload };
        Session { store, folder: &folder?, occasion, warnings }.load()
    })
}

pub fn save_on(store: &Store, occasion: Occasion) -> Report {
    let Some(target) = Target::get(store) else {
        return Report { error: (occasion == Occasion::Request).then(|| NO_PATH.into()), warnings: Vec::new() };
    };
    // Most scripts change nothing, and need not even be allowed to write.
    let is_unchanged = || {
        entries::collect(store)
            .is_ok_and(|ours| ours.skipped.is_empty() && baseline::sum(&ours.records) == Number::TableSum.get(store))
    };
    if occasion == Occasion::Parting && is_unchanged() {
        return Report::default();
    }
    report(store, "saving", &target, |warnings| {
        jail::note_route(store, &target);
        let folder = Folder::open(store, &target)?;
        let _lock = folder.lock()?;
        Target::get(store).filter(|present| *present == target).context("init() has chosen another file")?;
        Session { store, folder: &folder, occasion, warnings }.save()?;
        Ok(Number::SavedAt.set(store, clock::now_ms() / 1000)?)
    })
}

/// Runs `work`, and keeps its error for `status`.
fn report(store: &Store, action: &str, target: &Target, work: impl FnOnce(&mut Vec<String>) -> Result<()>) -> Report {
    let path = target.path.display();
    let mut warnings = Vec::new();
    let error = work(&mut warnings).err().map(|error| format!("{action} {path}: {error:#}"));
    let _ = match &error {
        Some(error) => Text::Error.set(store, format!("{error:.MAX_ERROR_CHARS$}").as_bytes()),
        None => Text::Error.clear(store),
    };
    Report { error, warnings: warnings.iter().map(|warning| format!("{action} {path}: {warning}")).collect() }
}

impl Report {
    pub fn messages(self) -> impl Iterator<Item = String> {
        self.warnings.into_iter().chain(self.error)
    }

    /// For when PHP cannot be called. Servers send their standard error to their log.
    pub(super) fn print(self) {
        for message in self.messages() {
            let _ = rustix::io::write(rustix::stdio::stderr(), format!("zm_cache: {message}\n").as_bytes());
        }
    }
}
