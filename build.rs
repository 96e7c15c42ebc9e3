//! Refuses a PHP that the extension cannot serve soundly, and tells the code which version it is built for.

use anyhow::{Result, ensure};
use ext_php_rs_build::{ApiVersion, PHPInfo, emit_check_cfg, emit_php_cfg_flags, emit_rerun_if_env_changed, find_php};

fn main() -> Result<()> {
    emit_rerun_if_env_changed();
    emit_check_cfg();
    let target = |name: &str| std::env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    ensure!(
        target("OS") == "linux" && target("POINTER_WIDTH") == "64" && target("ENDIAN") == "little",
        "zm_cache needs 64-bit little-endian Linux: it relies on robust mutexes and on PHP's 64-bit value layout"
    );
    let php = PHPInfo::get(&find_php()?)?;
    ensure!(
        !php.thread_safety()?,
        "zm_cache cannot serve a thread-safe (ZTS) PHP: it keeps one request's state per process. Use an NTS build."
    );
    ensure!(!php.debug()?, "zm_cache cannot serve a debug build of PHP, whose allocator takes other arguments");
    let version = php.version()?;
    ensure!(
        ["8.2.", "8.3.", "8.4."].iter().any(|series| version.starts_with(series)),
        "zm_cache supports PHP 8.2 to 8.4, not {version}: it stores values in the engine's own layout"
    );
    emit_php_cfg_flags(ApiVersion::try_from(php.zend_version()?)?);
    Ok(())
}
