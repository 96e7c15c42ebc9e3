//! The entries behind APCu's functions.

pub mod deploys;
pub mod entries;
pub mod search;
pub mod stamps;
