//! Telling the log of damaged entries, once for each version.

use hashbrown::HashSet;
use zm_store::Key;

use crate::zend::{Scoped, runtime};

/// For one process.
const MAX_REPORTS: usize = 1000;

/// The hashes and stamps that have been reported.
pub struct DamageLog(Scoped<Option<HashSet<(u32, u64)>>>);

impl DamageLog {
    pub const fn new() -> Self {
        Self(Scoped::new(None))
    }

    #[cold]
    pub fn report(&self, key: &Key, stamp: u64, fault: &str) {
        let is_news = self.0.with(|seen| {
            let seen = seen.get_or_insert_default();
            seen.len() < MAX_REPORTS && seen.insert((key.hash(), stamp))
        });
        if is_news {
            let name = key.name().escape_ascii();
            runtime::log(&format!(
                "the entry \"{name}\" is damaged, and reads as a miss until it is written again: {fault}"
            ));
        }
    }
}
