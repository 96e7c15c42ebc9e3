//! Who set `size` and `max_strlen`, so that advice to raise one names the place that counts.

use zm_store::{Limit, Store};

use super::shared::Number;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    PhpIni,
    Init,
    /// The zhamao framework, which passes its own configuration to `init()`.
    Framework,
}

impl Origin {
    pub fn of(store: &Store, limit: Limit) -> Self {
        let number = origin_number(limit).get(store);
        [Self::Init, Self::Framework].into_iter().find(|&origin| origin as u64 == number).unwrap_or_default()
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
pub fn set(store: &Store, limit: Limit, value: u64, origin: Origin) -> bool {
    if Origin::of(store, limit) != origin {
        // Only the advice suffers if there is no room for this.
        let _ = origin_number(limit).set(store, origin as u64);
    }
    let has_changed = store.limit(limit) != value;
    store.set_limit(limit, value);
    has_changed
}

fn origin_number(limit: Limit) -> Number {
    match limit {
        Limit::Entries => Number::SizeOrigin,
        Limit::ValueWeight => Number::MaxStrlenOrigin,
    }
}
