//! Who set `size` and `max_strlen`, so that advice to raise one names the place that counts.

use zm_store::{Limit, Store};

use super::shared::Number;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SetBy {
    #[default]
    PhpIni,
    Init,
    /// The zhamao framework, which passes its own configuration to `init()`.
    Framework,
}

impl SetBy {
    pub fn of(store: &Store, limit: Limit) -> Self {
        let number = set_by_number(limit).get(store);
        [Self::Init, Self::Framework].into_iter().find(|&set_by| set_by as u64 == number).unwrap_or_default()
    }

    /// To follow the word "raise".
    pub fn setting(self, limit: Limit) -> &'static str {
        match (self, limit) {
            (Self::PhpIni, Limit::Entries) => "zm_cache.light_cache.size",
            (Self::PhpIni, Limit::ValueWeight) => "zm_cache.light_cache.max_strlen",
            (Self::Init, Limit::Entries) => "'size' in LightCache::init()",
            (Self::Init, Limit::ValueWeight) => "'max_strlen' in LightCache::init()",
            (Self::Framework, Limit::Entries) => "$config['light_cache']['size'] in config/global.php",
            (Self::Framework, Limit::ValueWeight) => "$config['light_cache']['max_strlen'] in config/global.php",
        }
    }
}

/// Sets a limit for every process. True if its value has changed.
pub fn set(store: &Store, limit: Limit, value: u64, set_by: SetBy) -> bool {
    if SetBy::of(store, limit) != set_by {
        // Only the advice suffers if there is no room for this.
        let _ = set_by_number(limit).set(store, set_by as u64);
    }
    let has_changed = store.limit(limit) != value;
    store.set_limit(limit, value);
    has_changed
}

fn set_by_number(limit: Limit) -> Number {
    match limit {
        Limit::Entries => Number::SizeSetBy,
        Limit::ValueWeight => Number::MaxStrlenSetBy,
    }
}
