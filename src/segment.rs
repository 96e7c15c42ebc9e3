//! Making or joining the shared memory that the settings ask for.

use zm_store::{Limit, SharedFile, Store};

use crate::settings::Settings;
use crate::value::stored;
use crate::zend::ffi::ZEND_MODULE_API_NO;

/// The error names the setting to look at. There is no falling back on private memory: each process would then
/// have a table of its own, and nobody would notice.
pub fn open(settings: &Settings) -> Result<Store, String> {
    let mut store = if let Some(path) = &settings.shm_path {
        let value_format = format!("format {} for PHP API {ZEND_MODULE_API_NO}", stored::FORMAT_VERSION);
        let shared = SharedFile { path, group: settings.shm_group.as_deref(), value_format: &value_format };
        Store::attach(&shared, settings.memory, stored::rebase).map_err(|error| {
            format!("no shared memory: zm_cache.shm_path \"{}\" cannot be used: {error}", path.display())
        })?
    } else {
        Store::anonymous(settings.memory, stored::rebase)
            .map_err(|error| format!("no shared memory: {error}; lower zm_cache.memory"))?
    };
    store.set_default_limit(Limit::Entries, settings.size);
    store.set_default_limit(Limit::ValueWeight, settings.max_strlen);
    Ok(store)
}
