//! `init()`, and the methods that concern the file.

use std::path::PathBuf;

use zm_store::{Limit, Store};

use super::write::{fail, marking, write};
use crate::errors::invalid_argument;
use crate::persistence::limits::SetBy;
use crate::persistence::{self, limits, marks, process, takeover};
use crate::settings::round_size;
use crate::state::{self, Refusal};
use crate::table;
use crate::zend::{Array, ArrayKey, Call, PhpResult, View, runtime};
use crate::zhamao;

pub fn add_persistence(call: &Call) -> PhpResult {
    let name = call.loose_string(0)?;
    write(name, |store, _| {
        check_path(store)?;
        marking(store, name, || Ok(true), || true)
    })
}

pub fn remove_persistence(call: &Call) -> PhpResult {
    let name = call.loose_string(0)?;
    write(name, |store, _| {
        check_path(store)?;
        marks::unmark(store, name)?;
        Ok(true)
    })
}

/// A handler that throws does not keep the table from being saved.
pub fn save_persistence(_: &Call) -> PhpResult<bool> {
    let handled = zhamao::run_save_handlers();
    let report = state::store().map(persistence::save);
    handled?;
    let report = match report {
        Ok(report) => report,
        Err(refusal) => return Ok(fail(&refusal)),
    };
    for warning in &report.warnings {
        runtime::log(warning);
    }
    if let Some(error) = report.error {
        return Ok(fail(&error));
    }
    Ok(true)
}

pub fn init(call: &Call) -> PhpResult<bool> {
    let config = call.array(0)?;
    let size = size(config)?;
    let max_strlen = number(config, "max_strlen")?;
    let interval = number(config, "auto_save_interval")?;
    let path = path(config)?;
    let store = match state::store() {
        Ok(store) => store,
        Err(refusal) => return Ok(fail(&refusal)),
    };
    let set_by = if call.caller().is_some_and(zhamao::passes_its_config) { SetBy::Framework } else { SetBy::Init };
    let before = takeover::Before::of(store);
    let mut have_limits_changed = false;
    for (limit, value) in [(Limit::Entries, size), (Limit::ValueWeight, max_strlen)] {
        if let Some(value) = value {
            have_limits_changed |= limits::set(store, limit, value, set_by);
        }
    }
    if let Some(seconds) = interval {
        persistence::set_interval(store, seconds);
    }
    let mut report = persistence::configure(store, path.as_deref(), have_limits_changed);
    report.warnings.extend(process::take_part().err());
    if table::has_shm_path() {
        before.note_changes(store).inspect(|warning| runtime::log(warning));
    }
    if let Some(error) = &report.error {
        fail(error);
    }
    let is_done = report.error.is_none();
    // The framework does not look at the result.
    for message in report.messages() {
        runtime::warn(&message)?;
    }
    Ok(is_done)
}

fn check_path(store: &Store) -> Result<(), Refusal> {
    if persistence::has_path(store) { Ok(()) } else { Err(Refusal::NoPath) }
}

fn size(config: &Array) -> PhpResult<Option<u64>> {
    let size = number(config, "size")?.map(round_size);
    let Some(proportion) = config.get("hash_conflict_proportion").filter(|value| !value.is_null()) else {
        return Ok(size);
    };
    let proportion = match proportion.view() {
        View::Float(float) => float,
        View::Int(..=0) => 0.0,
        _ => 1.0,
    };
    Ok(size.map(|size| if size == 0 { 0 } else { zhamao::table_capacity(size, proportion) }))
}

/// Digits in a string count too, as they come from the environment.
fn number(config: &Array, name: &str) -> PhpResult<Option<u64>> {
    let Some(value) = config.get(name).filter(|value| !value.is_null()) else { return Ok(None) };
    let int = value.as_int().or_else(|| value.as_bytes().and_then(ArrayKey::int_of));
    let complaint = || invalid_argument(format!("\"{name}\" must be a whole number that is not negative"));
    int.and_then(|int| u64::try_from(int).ok()).map(Some).ok_or_else(complaint)
}

fn path(config: &Array) -> PhpResult<Option<PathBuf>> {
    let Some(value) = config.get("persistence_path").filter(|value| !value.is_null()) else { return Ok(None) };
    match value.as_bytes().filter(|path| !path.contains(&0)) {
        Some(path) if path.is_empty() || runtime::may_open(path) => Ok(Some(runtime::script_path(path))),
        Some(_) => Err(invalid_argument("\"persistence_path\" is outside open_basedir")),
        None => Err(invalid_argument("\"persistence_path\" must be a string without NUL")),
    }
}
