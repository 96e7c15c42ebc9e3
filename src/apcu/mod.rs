//! The entries behind APCu's functions.

pub mod entries;
pub mod search;
pub mod stamps;
