//! Making or joining the shared memory that the settings ask for.

use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Instant;

use zm_store::{Limit, OpenError, SharedFile, Store, TableFile};

use crate::settings::Settings;
use crate::value::stored;
use crate::warnings;
use crate::zend::ffi::ZEND_MODULE_API_NO;

/// Trying again takes no more than this fraction of a worker's time.
const RETRY_SHARE: u32 = 100;

/// Why there is no table.
pub struct Failure {
    /// Names the setting to look at.
    pub reason: String,
    pub is_out_of_memory: bool,
}

impl Failure {
    pub fn new(error: &OpenError, path: Option<&Path>) -> Self {
        let reason = match path {
            Some(path) => format!("no shared memory: zm_cache.shm_path \"{}\" cannot be used: {error}", path.display()),
            None if matches!(error, OpenError::Refused(_)) => format!("no shared memory: {error}"),
            None => format!("no shared memory: {error}; lower zm_cache.memory"),
        };
        Self { reason, is_out_of_memory: error.is_out_of_memory() }
    }
}

pub struct Opener {
    settings: Settings,
    /// Kept, because a worker may not have the right to open what its master could.
    file: Option<TableFile>,
    /// After a `chroot`, the path would name another file.
    root: Option<(u64, u64)>,
    next_try: Instant,
}

impl Opener {
    pub fn new(mut settings: Settings) -> Self {
        settings.shm_path = settings.shm_path.map(|path| std::path::absolute(&path).unwrap_or(path));
        let root = settings.shm_path.as_ref().and_then(|_| root());
        Self { settings, file: None, root, next_try: Instant::now() }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.next_try
    }

    pub fn into_settings(self) -> Settings {
        self.settings
    }

    /// There is no falling back on private memory: each process would then have a table of its own, and nobody would
    /// notice.
    pub fn open(&mut self, warn: fn(&str)) -> Result<Store, Failure> {
        let memory = self.settings.memory;
        let start = Instant::now();
        let opened = match self.settings.shm_path.clone() {
            Some(path) => self.attach(&path),
            None => Store::anonymous(memory, stored::rebase),
        };
        self.next_try = start + start.elapsed().min(std::time::Duration::from_millis(100)) * RETRY_SHARE;
        let mut store = opened.map_err(|error| Failure::new(&error, self.settings.shm_path.as_deref()))?;
        store.set_flush_test(super::flushed::is_flushed);
        if !self.settings.lends {
            store.drop_view();
        }
        if store.size() != memory {
            let warning = format!(
                "zm_cache.memory is {memory} bytes, but the table at zm_cache.shm_path is in use with {}, and keeps \
                that size until every process that uses it has stopped",
                store.size()
            );
            warn(&warning);
            warnings::add(warning);
        }
        if self.settings.huge_pages == Some(true) {
            store.make_all_pages_huge();
        }
        store.set_default_limit(Limit::Entries, self.settings.size);
        store.set_default_limit(Limit::ValueWeight, self.settings.max_strlen);
        Ok(store)
    }

    fn attach(&mut self, path: &Path) -> Result<Store, OpenError> {
        if let Some(file) = self.file.as_ref().filter(|file| !file.is_deleted()) {
            return Store::attach(file, self.settings.memory, stored::rebase);
        }
        if root() != self.root {
            return Err(OpenError::Refused("it is outside this worker's chroot; reload the server".into()));
        }
        let value_format = format!("format {} for PHP API {ZEND_MODULE_API_NO}", stored::FORMAT_VERSION);
        let shared = SharedFile { path, group: self.settings.shm_group.as_deref(), value_format: &value_format };
        Store::attach(self.file.insert(TableFile::open(&shared)?), self.settings.memory, stored::rebase)
    }
}

fn root() -> Option<(u64, u64)> {
    std::fs::metadata("/").ok().map(|root| (root.dev(), root.ino()))
}
