//! Loading and saving. Both first take in what others have written to the file; a save then writes the result.

use std::ffi::OsStr;

use anyhow::{Context, Result, anyhow, ensure};
use zm_store::{Store, clock};

use super::baseline::{self, Baseline, digest, record_digest};
use super::convert::Unsavable;
use super::entries::{self, Collected};
use super::folder::Folder;
use super::format::{self, Document};
use super::merge::{KeyList, Merged, Rules, merge};
use super::shared::Number;

const FRAMEWORK_STATE: &str = ".state.json";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// The table's first sight of the file.
    FirstLoad,
    /// The limits have changed, or the first load failed.
    Reload,
    Request,
    /// The interval is over, or a server stops.
    Routine,
    /// A script ends, or the table moves to another file.
    Parting,
}

/// One load or save. The folder must be locked, unless no other process has the table yet.
pub struct Session<'a> {
    pub store: &'a Store,
    pub folder: &'a Folder,
    pub occasion: Occasion,
    /// What people should know, though the work went on.
    pub warnings: &'a mut Vec<String>,
}

impl Session<'_> {
    pub fn load(&mut self) -> Result<()> {
        let bytes = self.read()?;
        let merged = self.take_in(bytes.as_deref(), entries::collect(self.store)?)?;
        merged.unfit.text().map_or(Ok(()), |keys| Err(anyhow!(unfit(&keys))))
    }

    pub fn save(&mut self) -> Result<()> {
        let store = self.store;
        let folder = self.folder;
        let version = folder.version_of(&folder.name);
        let ours = entries::collect(store)?;
        let mut damaged = KeyList::default();
        let mut too_large = KeyList::default();
        for (name, cause) in &ours.skipped {
            let list = if matches!(cause, Unsavable::Damaged(_)) { &mut damaged } else { &mut too_large };
            list.add(name, &format!(" ({cause})"));
        }
        self.warnings.extend(
            damaged.text().map(|keys| format!("these entries are damaged, and keep their last saved values: {keys}")),
        );
        let merged = self.reconcile(ours).map_err(|error| self.rescue(error))?;
        self.warnings.extend(merged.unfit.text().map(|keys| unfit(&keys)));
        let overruled = merged.overruled.text();
        self.warnings.extend(
            overruled.map(|keys| format!("the server's entries override what was changed in the file: {keys}")),
        );
        if merged.is_file_outdated
            || folder.is_file_unfinished.get()
            || (version.is_none() && self.occasion == Occasion::Request)
        {
            self.write(&merged, || {
                let is_as_read =
                    || self.read().is_ok_and(|bytes| digest(&bytes.as_deref()) == Number::FileBytes.get(store));
                ensure!(folder.version_of(&folder.name) == version || is_as_read(), "it was edited during the save");
                Ok(())
            })?;
        } else {
            // Whoever wrote it may not have got this far.
            folder.sync()?;
        }
        too_large.text().map_or(Ok(()), |keys| Err(anyhow!("all entries were saved except {keys}")))?;
        merged.yielded.text().map_or(Ok(()), |keys| {
            Err(anyhow!("someone else has saved other values for {keys}, which replace this table's"))
        })
    }

    fn read(&self) -> Result<Option<Vec<u8>>> {
        self.folder.read(&self.folder.name, entries::limits(self.store))
    }

    fn reconcile(&mut self, ours: Collected) -> Result<Merged> {
        let store = self.store;
        let bytes = self.read()?;
        let is_as_left = Number::IsLoaded.is_set(store) && digest(&bytes.as_deref()) == Number::FileBytes.get(store);
        if is_as_left && !self.has_leftovers() && ours.skipped.is_empty() {
            let is_file_outdated = baseline::sum(&ours.records) != Number::FileSum.get(store);
            return Ok(Merged { records: ours.records, is_file_outdated, ..Merged::default() });
        }
        self.take_in(bytes.as_deref(), ours)
    }

    fn take_in(&mut self, bytes: Option<&[u8]>, ours: Collected) -> Result<Merged> {
        let store = self.store;
        let file_bytes = digest(&bytes);
        let is_loaded = Number::IsLoaded.is_set(store);
        let is_known =
            is_loaded && [Number::FileBytes, Number::PendingBytes].iter().any(|it| it.get(store) == file_bytes);
        let mut theirs = format::parse(bytes.unwrap_or_default(), entries::limits(store)).context("it is damaged")?;
        // A file that is gone or emptied takes nothing with it.
        let is_lost = is_loaded && !is_known && theirs.is_blank;
        if !theirs.has_reserved_member && !is_lost {
            self.import_framework_state(&mut theirs);
        }
        let base = if is_lost { Some(Baseline::default()) } else { Baseline::read(store) };
        // Only a baseline tells a record that did not fit from one that was deleted. But it must cost no record its place.
        if !is_loaded && !entries::would_fit(store, &theirs.records) {
            Baseline::reserve(store, theirs.records.len())?;
        }
        // A table whose file was deleted has a successor, which knows better.
        let is_server = Number::IsServer.is_set(store) && !store.is_deleted();
        let rules = Rules {
            is_foreign: !is_known,
            // A server that has been running without its file does not know better than the mended file.
            file_prevails: self.occasion != Occasion::FirstLoad && !(is_loaded && is_server),
            keeps_missing: is_server,
            retries: self.occasion == Occasion::Reload,
            has_leftovers: self.has_leftovers(),
            now: entries::now(),
        };
        let mut merged = merge(store, ours.completed_from(&theirs.records), theirs.records, base.as_ref(), rules);
        std::mem::take(&mut merged.baseline).commit(store, file_bytes)?;
        Ok(merged)
    }

    fn import_framework_state(&mut self, document: &mut Document) {
        let limits = entries::limits(self.store);
        let imported = self.folder.read(OsStr::new(FRAMEWORK_STATE), limits).and_then(|bytes| {
            Ok(format::import_framework_state(&bytes.unwrap_or_default(), limits, &mut document.records)?)
        });
        self.warnings
            .extend(imported.err().map(|error| format!("cannot import {FRAMEWORK_STATE} beside it: {error:#}")));
    }

    fn has_leftovers(&self) -> bool {
        Number::TableSum.get(self.store) != Number::FileSum.get(self.store)
    }

    fn write(&self, merged: &Merged, is_still_wanted: impl Fn() -> Result<()>) -> Result<()> {
        let store = self.store;
        let bytes = format::render(&merged.records);
        entries::check_size(bytes.len(), entries::limits(store))?;
        let file_bytes = digest(&Some(&*bytes));
        Number::PendingBytes.set(store, file_bytes)?;
        self.folder.replace(&self.folder.name, &bytes, is_still_wanted)?;
        let mut baseline = Baseline::default();
        for (name, record) in &merged.records {
            let in_file = record_digest(name, Some(record));
            baseline.add(name, merged.leftovers.get(name).copied().unwrap_or(in_file), in_file);
        }
        Ok(baseline.commit(store, file_bytes)?)
    }

    /// A file that cannot be read is never replaced, so the table goes to a file of its own.
    fn rescue(&self, error: anyhow::Error) -> anyhow::Error {
        let store = self.store;
        let Ok(ours) = entries::collect(store) else { return error };
        if ours.records.is_empty() {
            return error;
        }
        Number::RescueId.swap(store, 0, clock::now_ms());
        let mut name = self.folder.name.clone();
        name.push(format!(".unsaved-{}", Number::RescueId.get(store)));
        let limits = entries::limits(store);
        let old = self.folder.read(&name, limits).ok().flatten();
        let saved = old.as_ref().filter(|_| !ours.skipped.is_empty()).and_then(|old| format::parse(old, limits).ok());
        let bytes = format::render(&ours.completed_from(&saved.map_or_default(|saved| saved.records)));
        let is_written = old.as_ref() == Some(&bytes) || self.folder.replace(&name, &bytes, || Ok(())).is_ok();
        if is_written { anyhow!("{error:#}; the table is in {} instead", name.display()) } else { error }
    }
}

fn unfit(keys: &str) -> String {
    format!("these entries do not fit, and stay in the file: {keys}")
}
