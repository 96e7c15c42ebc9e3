//! Refuses a PHP that the extension cannot serve soundly, and gives the code what that PHP's headers say.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bindgen::callbacks::{ItemInfo, ParseCallbacks};
use ext_php_rs_build::{ApiVersion, PHPInfo, emit_check_cfg, emit_php_cfg_flags, emit_rerun_if_env_changed, find_php};

const HEADER: &str = "src/zend/engine.h";
/// The header's own constants have this before their names, which are macros there.
const PREFIX: &str = "zm_";
/// The functions, variables and types that are wanted from the headers that it includes.
const DECLARATIONS: &[&str] = &[
    "basic_globals_id",
    "cfg_get_entry",
    "_emalloc_(56|160|320)",
    "ext_php_rs_tsrmg_bulk",
    "module_registry",
    "pcre_get_compiled_regex_cache",
    "php_ce_incomplete_class",
    "php_date_get_(date|immutable)_ce",
    "php_during_module_startup",
    "php_pcre_grep_impl",
    "sapi_get_request_time",
    "_?timelib_(time|sll|tzinfo.*)",
    "ts_resource_ex",
    "tsrm_get_ls_cache",
    "virtual_getcwd",
    "zend_add_attribute",
    "zend_add_system_entropy",
    "zend_enum_get_case",
    "zend_ini_parse_bool",
    "zend_ini_parse_quantity",
    "zend_memory_usage",
    "zend_next_free_module",
    "zend_observer_fiber_switch_(register|handler)",
    "zend_register_module_ex",
    "zend_std_get_properties_for",
    "zend_string_init_existing_interned(_func_t)?",
    "zend_try_assign_typed_ref_bool",
    "zend_verify_property_type",
];
/// The types in those that ext-php-rs lacks.
const OPAQUE_TYPES: &str = "_?(pcre_cache_entry|zend_attribute|timelib_(rel_time|posix_str)|t[tl]info|tlocinfo)";

#[derive(Debug)]
struct WithoutPrefix;

impl ParseCallbacks for WithoutPrefix {
    fn item_name(&self, item: ItemInfo) -> Option<String> {
        item.name.strip_prefix(PREFIX).map(String::from)
    }
}

fn main() -> Result<()> {
    emit_rerun_if_env_changed();
    emit_check_cfg();
    let target = |name: &str| std::env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    ensure!(
        target("OS") == "linux" && target("POINTER_WIDTH") == "64" && target("ENDIAN") == "little",
        "zm_cache needs 64-bit little-endian Linux: it relies on robust mutexes and on PHP's 64-bit value layout"
    );
    let php = PHPInfo::get(&find_php()?)?;
    ensure!(!php.debug()?, "zm_cache cannot serve a debug build of PHP, whose allocator takes other arguments");
    let (version, api) = (php.version()?, ApiVersion::try_from(php.zend_version()?)?);
    ensure!(api >= ApiVersion::Php82, "zm_cache needs PHP 8.2 or later, not {version}");
    let of_headers = php_config("--version")?;
    ensure!(
        of_headers.split('.').take(2).eq(version.split('.').take(2)),
        "php is PHP {version}, but php-config belongs to {of_headers}: set PHP and PHP_CONFIG to a pair"
    );
    emit_php_cfg_flags(api);
    let is_thread_safe = php.thread_safety()?;
    if is_thread_safe {
        println!("cargo:rustc-cfg=php_zts");
    }
    read_headers(is_thread_safe)
}

fn read_headers(is_thread_safe: bool) -> Result<()> {
    println!("cargo:rerun-if-changed={HEADER}");
    println!("cargo:rerun-if-env-changed=PHP_CONFIG");
    let includes = php_config("--includes")?;
    let flags: Vec<_> = includes.split_whitespace().chain(["-D_GNU_SOURCE", "-w"]).collect();
    let mut compiler = cc::Build::new().opt_level(1).try_get_compiler()?.to_command();
    let is_sound = compiler.args(&flags).args(["-xc", "-S", "-o/dev/null", HEADER]).status()?.success();
    ensure!(is_sound, "PHP's headers are not as {HEADER} expects");
    let output = PathBuf::from(std::env::var("OUT_DIR")?);
    let builder = || bindgen::builder().header(HEADER).clang_args(&flags).layout_tests(false).generate_comments(false);
    if is_thread_safe {
        builder().allowlist_type("php_basic_globals").generate()?.write_to_file(output.join("basic_globals.rs"))?;
    }
    let bindings = builder()
        .allowlist_var(format!("{PREFIX}.*"))
        .allowlist_item(DECLARATIONS.join("|"))
        .allowlist_type(OPAQUE_TYPES)
        .opaque_type(OPAQUE_TYPES)
        .allowlist_recursively(false)
        .parse_callbacks(Box::new(WithoutPrefix))
        .generate()?;
    Ok(bindings.write_to_file(output.join("engine.rs"))?)
}

fn php_config(option: &str) -> Result<String> {
    let command = std::env::var_os("PHP_CONFIG").unwrap_or_else(|| "php-config".into());
    let output = Command::new(command).arg(option).output().context("cannot run php-config")?;
    ensure!(output.status.success(), "php-config {option} failed");
    Ok(String::from_utf8(output.stdout)?.trim().into())
}
