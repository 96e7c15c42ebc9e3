//! The `zm_cache.*` settings. A bad value gives a warning, and its default applies.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use zm_store::{MAX_SEGMENT_BYTES, MIN_SEGMENT_BYTES};

use crate::zend::{companion, ini, module, runtime};

/// A name and a default.
type Setting = (&'static str, &'static str);

const MEMORY: Setting = ("zm_cache.memory", "128M");
const SIZE: Setting = ("zm_cache.light_cache.size", "0");
const MAX_STRLEN: Setting = ("zm_cache.light_cache.max_strlen", "32768");
const PERSISTENCE_PATH: Setting = ("zm_cache.light_cache.persistence_path", "");
const AUTO_SAVE_INTERVAL: Setting = ("zm_cache.light_cache.auto_save_interval", "900");
const SHM_PATH: Setting = ("zm_cache.shm_path", "");
const SHM_GROUP: Setting = ("zm_cache.shm_group", "");
const PSR: Setting = ("zm_cache.psr", "1");
const ZERO_COPY: Setting = ("zm_cache.zero_copy", "1");
const HUGE_PAGES: Setting = ("zm_cache.huge_pages", "auto");
const APCU: Setting = ("zm_cache.apcu", "0");
const APCU_EVICT: Setting = ("zm_cache.apcu_evict", "expiring");

pub const APCU_MODULE: &str = "apcu";
pub const APC_SHM_SIZE: Setting = ("apc.shm_size", "32M");

/// Where every request ends, so that a pin is always released. Under `frankenphp`, worker mode ends none, and has the same
/// SAPI name as its classic mode.
const LENDING_SAPIS: [&[u8]; 4] = [b"fpm-fcgi", b"cgi-fcgi", b"apache2handler", b"cli-server"];

pub const ALL: &[Setting] = &[
    MEMORY,
    SIZE,
    MAX_STRLEN,
    PERSISTENCE_PATH,
    AUTO_SAVE_INTERVAL,
    SHM_PATH,
    SHM_GROUP,
    PSR,
    ZERO_COPY,
    HUGE_PAGES,
    APCU,
    APCU_EVICT,
];

#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "independent switches")]
pub struct Settings {
    pub memory: usize,
    pub size: u64,
    pub max_strlen: u64,
    pub persistence_path: Option<PathBuf>,
    pub auto_save_interval: u64,
    pub shm_path: Option<PathBuf>,
    pub shm_group: Option<OsString>,
    pub psr: bool,
    pub zero_copy: bool,
    /// Whether values are lent from the table, for which it is mapped a second time.
    pub lends: bool,
    /// None leaves it to the use that the table gets.
    pub huge_pages: Option<bool>,
    pub evicts_any_apcu: bool,
}

impl Settings {
    /// For start-up only, since it warns.
    pub fn read() -> Self {
        let zero_copy = parse(ZERO_COPY, switch);
        Self {
            memory: table_size(),
            size: round_size(parse(SIZE, quantity)),
            max_strlen: parse(MAX_STRLEN, quantity),
            persistence_path: text(PERSISTENCE_PATH).map(PathBuf::from),
            auto_save_interval: parse(AUTO_SAVE_INTERVAL, |text| {
                text.parse().ok().context("expected a whole number of seconds")
            }),
            shm_path: text(SHM_PATH).map(PathBuf::from),
            shm_group: text(SHM_GROUP),
            psr: parse(PSR, switch),
            zero_copy,
            lends: zero_copy && LENDING_SAPIS.contains(&runtime::sapi_name()),
            huge_pages: parse(HUGE_PAGES, switch_or_auto),
            evicts_any_apcu: parse(APCU_EVICT, |text| match text.to_ascii_lowercase().as_str() {
                "expiring" => Ok(false),
                "any" => Ok(true),
                _ => bail!("expected expiring or any"),
            }),
        }
    }
}

/// For start-up only.
pub fn wants_apcu() -> bool {
    parse(APCU, switch)
}

/// Makes `ini_get()` and `phpinfo()` show the size that the table has, if that is not what they show already.
pub fn show_table_size(bytes: usize) {
    if quantity(String::from_utf8_lossy(&ini::setting(MEMORY.0)).trim()).ok() != Some(bytes as u64) {
        let text = if bytes.is_multiple_of(1 << 20) { format!("{}M", bytes >> 20) } else { bytes.to_string() };
        ini::show_as(MEMORY.0, &text);
    }
}

fn table_size() -> usize {
    // A pool file changes a setting without PHP's configuration knowing of it.
    let is_set = |(name, default): Setting| module::is_configured(name) || ini::setting(name) != default.as_bytes();
    if is_set(MEMORY) || !companion::is_started(APCU_MODULE) || !is_set(APC_SHM_SIZE) {
        return parse(MEMORY, memory);
    }
    let size = parse(APC_SHM_SIZE, |text| apcu_size(ini::quantity(text), text));
    if size > MAX_SEGMENT_BYTES {
        let most = MAX_SEGMENT_BYTES >> 30;
        runtime::warn_at_startup(&format!("apc.shm_size is more than a table can have; using {most}G"));
    }
    size.min(MAX_SEGMENT_BYTES)
}

/// `quantity` is what PHP makes of the text, which is all that APCu looks at.
fn apcu_size(quantity: i64, text: &str) -> Result<usize> {
    const MEGABYTE: usize = 1 << 20;
    let number = usize::try_from(quantity).unwrap_or(0);
    // APCu takes a small number for megabytes, and then fails to start on one such as 512K.
    let bytes = if number < MEGABYTE { number * MEGABYTE } else { number };
    let is_meant_small = number < MEGABYTE && bytes > MAX_SEGMENT_BYTES && text.ends_with(['K', 'k']);
    ensure!(number != 0 && !is_meant_small, "expected a size of 1M or more");
    Ok(bytes)
}

/// LightCache's `size` goes up to a power of two. Zero, for no limit, stays.
pub fn round_size(size: u64) -> u64 {
    if size == 0 { 0 } else { size.checked_next_power_of_two().unwrap_or(0) }
}

fn text((name, _): Setting) -> Option<OsString> {
    Some(OsString::from_vec(ini::setting(name))).filter(|text| !text.is_empty())
}

fn parse<T>((name, default): Setting, parser: impl Fn(&str) -> Result<T>) -> T {
    let bytes = ini::setting(name);
    let text = String::from_utf8_lossy(&bytes);
    parser(text.trim()).unwrap_or_else(|error| {
        runtime::warn_at_startup(&format!("invalid {name} \"{text}\": {error}; using {default}"));
        parser(default).expect("the default is valid")
    })
}

fn quantity(text: &str) -> Result<u64> {
    let (digits, unit) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let scale = ["", "K", "M", "G"].iter().position(|known| known.eq_ignore_ascii_case(unit));
    let amount =
        digits.parse::<u64>().ok().zip(scale).and_then(|(number, scale)| number.checked_mul(1 << (10 * scale)));
    amount.context("expected a whole number that is not negative, optionally followed by K, M or G")
}

fn memory(text: &str) -> Result<usize> {
    let bytes = quantity(text)? as usize;
    let min = MIN_SEGMENT_BYTES;
    let max = MAX_SEGMENT_BYTES;
    ensure!((min..=max).contains(&bytes), "expected {}M to {}G", min >> 20, max >> 30);
    Ok(bytes)
}

fn switch_or_auto(text: &str) -> Result<Option<bool>> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(None);
    }
    switch(text).ok().map(Some).context("expected auto, 0 or 1")
}

fn switch(text: &str) -> Result<bool> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "on" | "yes" | "true" => Ok(true),
        "" | "0" | "off" | "no" | "false" | "none" => Ok(false),
        _ => bail!("expected 0 or 1"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantity_is_digits_and_one_unit() {
        assert_eq!(quantity("3k").ok(), Some(3 << 10));
        assert_eq!(quantity("16G").ok(), Some(16 << 30));
        for bad in ["", "M", "-1", "1.5G", "1MB", "99999999999999G"] {
            assert!(quantity(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_small_apcu_size_is_in_megabytes() {
        assert_eq!(apcu_size(256, "256MB").ok(), Some(256 << 20));
        assert_eq!(apcu_size(1 << 20, "1M").ok(), Some(1 << 20));
        assert!(apcu_size(512 << 10, "512K").is_err());
        assert!(apcu_size(-1, "-1").is_err());
    }

    #[test]
    fn a_size_rounds_up_or_becomes_no_limit() {
        assert_eq!([0, 1, 513, u64::MAX].map(round_size), [0, 1, 1024, 0]);
    }
}
