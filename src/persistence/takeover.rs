//! The warning that `init()` has changed the file or the limits of a table that other programs use too.

use std::path::PathBuf;

use zm_store::{Deadline, Limit, Store};

use super::shared::{Target, Text};

const WARNING_SECONDS: f64 = 24.0 * 3600.0;

/// What was in force before a call of `init()`.
#[derive(PartialEq, Eq)]
pub struct Before {
    path: Option<PathBuf>,
    limits: [u64; 2],
}

impl Before {
    pub fn of(store: &Store) -> Self {
        let limits = [Limit::Entries, Limit::ValueWeight].map(|limit| store.limit(limit));
        Self { path: Target::get(store).map(|target| target.path), limits }
    }

    /// Keeps the warning for `Status`, and gives it. A table that had another file has other users, running or not.
    pub fn note_changes(self, store: &Store) -> Option<String> {
        let now = Self::of(store);
        let had_other_file = self.path.is_some() && self.path != now.path;
        if now == self || !(had_other_file || store.has_other_users()) {
            return None;
        }
        let warning = format!(
            "LightCache::init() has changed a table that other programs use, from {self} to {now}. Give them all the \
            same settings, or each its own zm_cache.shm_path"
        );
        let _ = Text::Takeover.set_until(store, warning.as_bytes(), Deadline::after_seconds(WARNING_SECONDS));
        Some(warning)
    }
}

impl std::fmt::Display for Before {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let file = self.path.as_ref().map_or("no file".into(), |path| format!("the file {}", path.display()));
        write!(formatter, "{file} with size {} and max_strlen {}", self.limits[0], self.limits[1])
    }
}

pub fn warning(store: &Store) -> Option<String> {
    Text::Takeover.get(store).map(|text| String::from_utf8_lossy(&text).into_owned())
}
