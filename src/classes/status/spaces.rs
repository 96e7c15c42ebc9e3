//! The key spaces that hold users' entries, by the names that `Status` gives them.

use zm_store::{Space, SpaceStats, Stats};

use crate::zend::{Call, PhpResult};

pub const PUBLIC_SPACES: [(Space, &str); 6] = [
    (Space::Light, "light_cache"),
    (Space::Worker, "worker_cache"),
    (Space::Pool, "pools"),
    (Space::Offload, "offload"),
    (Space::Apcu, "apcu"),
    (Space::Origin, "origin"),
];

/// A program that uses neither APCu's functions nor a Redis origin does not hear of their spaces.
pub fn shown(stats: &Stats) -> impl Iterator<Item = (Space, &'static str, SpaceStats)> {
    PUBLIC_SPACES.into_iter().map(|(space, name)| (space, name, stats.spaces[space as usize])).filter(
        |(space, _, used)| !matches!(space, Space::Apcu | Space::Origin) || used.entries + used.hits + used.misses != 0,
    )
}

/// The space that the call's first argument names.
pub fn argument(call: &Call) -> PhpResult<Space> {
    let name = call.string(0)?;
    PUBLIC_SPACES.iter().find(|public| public.1.as_bytes() == name).map(|public| public.0).ok_or_else(|| {
        call.value_error(0, &format!("must be one of {}", PUBLIC_SPACES.map(|public| public.1).join(", ")))
    })
}
