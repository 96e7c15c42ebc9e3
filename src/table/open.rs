//! Making or joining the shared memory that the settings ask for.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Instant;

use zm_store::{Limit, OpenError, SharedFile, Store, TableFile};

use crate::settings::{self, Settings};
use crate::value::stored;
use crate::warnings;
use crate::zend::ffi::ZEND_MODULE_API_NO;

/// Trying again takes no more than this fraction of a worker's time.
const RETRY_SHARE: u32 = 100;
const REOPENINGS: usize = 4;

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
    /// An operator's command makes no table, and changes no size.
    only_looks: bool,
}

impl Opener {
    pub fn new(mut settings: Settings) -> Self {
        settings.shm_path = settings.shm_path.map(|path| std::path::absolute(&path).unwrap_or(path));
        let root = settings.shm_path.as_ref().and_then(|_| root());
        settings.persistence_path = settings.persistence_path.map(|path| std::path::absolute(&path).unwrap_or(path));
        Self { settings, file: None, root, next_try: Instant::now(), only_looks: false }
    }

    /// For a command, which may give up root before its first use. Holding the descriptor does not count as using the table.
    pub fn prepare(&mut self) {
        self.file = self.open_file(rustix::process::geteuid().is_root()).ok();
        if let Some(bytes @ 1..) = self.file.as_ref().map(TableFile::table_bytes) {
            settings::show_table_size(bytes);
        }
    }

    /// Leaves nothing behind of a `prepare` that came to nothing.
    pub fn abandon(mut self) {
        self.forget_closed_file();
        self.file.inspect(TableFile::discard_if_empty);
    }

    pub fn only_look(&mut self, path: Option<PathBuf>) {
        self.only_looks = true;
        if path.is_some() {
            self.file.take().inspect(TableFile::discard_if_empty);
            self.settings.shm_path = path;
        }
    }

    /// What the table's file has, without joining it.
    pub fn describe(&self) -> String {
        match self.file.as_ref().filter(|file| file.is_open()).map(TableFile::table_bytes) {
            Some(bytes @ 1..) => format!("{bytes} bytes at zm_cache.shm_path, joined at the first use"),
            _ => "made or joined at zm_cache.shm_path at the first use".into(),
        }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.next_try
    }

    /// None for an operator's command, which takes no part in saving.
    pub fn settings(&self) -> Option<Settings> {
        (!self.only_looks).then(|| self.settings.clone())
    }

    /// There is no falling back on private memory: each process would then have a table of its own, and nobody would
    /// notice.
    pub fn open(&mut self, warn: fn(&str)) -> Result<Store, Failure> {
        let memory = self.settings.memory;
        let start = Instant::now();
        let opened =
            if self.settings.shm_path.is_some() { self.attach() } else { Store::anonymous(memory, stored::rebase) };
        self.next_try = start + start.elapsed().min(std::time::Duration::from_millis(100)) * RETRY_SHARE;
        let mut store = opened.map_err(|error| Failure::new(&error, self.settings.shm_path.as_deref()))?;
        store.set_flush_test(super::flushed::is_flushed);
        store.set_refusal_listener(super::refusals::from_store);
        settings::show_table_size(store.size());
        if !self.settings.lends {
            store.drop_view();
        }
        if store.size() != memory && !self.only_looks {
            let size = store.size();
            let reason = match self.file.as_ref().and_then(TableFile::take_resize_failure) {
                Some(failure) => format!("keeps its {size}, as it cannot be carried over: {failure}"),
                None => {
                    format!("is in use with {size}, and keeps that size until every process that uses it has stopped")
                }
            };
            let warning = format!("zm_cache.memory is {memory} bytes, but the table at zm_cache.shm_path {reason}");
            warn(&warning);
            warnings::add(warning);
        }
        if self.settings.huge_pages == Some(true) {
            store.make_all_pages_huge();
        }
        self.release_replaced_file();
        store.set_default_limit(Limit::Entries, self.settings.size);
        store.set_default_limit(Limit::ValueWeight, self.settings.max_strlen);
        Ok(store)
    }

    fn attach(&mut self) -> Result<Store, OpenError> {
        self.forget_closed_file();
        let mut outcome = Err(OpenError::Gone);
        // The process that we wait for may be replacing the file.
        for _ in 0..REOPENINGS {
            let file = match self.file.take().filter(|file| !file.is_deleted()) {
                Some(file) => file,
                None => self.open_file(!self.only_looks)?,
            };
            let file = self.file.insert(file);
            outcome = if self.only_looks {
                Store::attach_as_it_is(file, stored::rebase)
            } else {
                Store::attach(file, self.settings.memory, stored::rebase)
            };
            if !matches!(outcome, Err(OpenError::Gone)) {
                break;
            }
        }
        outcome
    }

    fn open_file(&self, may_create: bool) -> Result<TableFile, OpenError> {
        if root() != self.root {
            return Err(OpenError::Refused("it is outside this worker's chroot; reload the server".into()));
        }
        let path = self.settings.shm_path.as_deref().ok_or(OpenError::Absent)?;
        let value_format = format!("format {} for PHP API {ZEND_MODULE_API_NO}", stored::FORMAT_VERSION);
        let shared = SharedFile { path, group: self.settings.shm_group.as_deref(), value_format: &value_format };
        if may_create { TableFile::open(&shared) } else { TableFile::open_existing(&shared) }
    }

    /// A daemon may have closed the descriptor, whose number is not ours to close again.
    fn forget_closed_file(&mut self) {
        std::mem::forget(self.file.take_if(|file| !file.is_open()));
    }

    /// For when the table is open. A file that was replaced in a change of size would keep its memory.
    fn release_replaced_file(&mut self) {
        self.file.take_if(|file| file.is_deleted());
    }
}

fn root() -> Option<(u64, u64)> {
    std::fs::metadata("/").ok().map(|root| (root.dev(), root.ino()))
}
