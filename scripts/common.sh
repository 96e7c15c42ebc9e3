# shellcheck shell=bash
# Sourced by every script: moves to the root of the checkout, and finds PHP and the built extension.

[[ -z ${ZM_CACHE_SO:-} ]] || ZM_CACHE_SO=$(realpath -m "$ZM_CACHE_SO")
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
export ZM_CACHE_SO=${ZM_CACHE_SO:-$(realpath -m "${CARGO_TARGET_DIR:-target}/release/libzm_cache.so")}

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "sudo is missing. Run this as root: $*"
    fi
}

debian_release() {
    sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# Usage: packages_for SECTION   Lists those of packages.txt, down to the end of that section.
packages_for() {
    awk -v last="[$1]" -v release="$(debian_release)" '
        /^\[/ { if (seen) exit; seen = $0 == last }
        /^[a-z0-9]/ && (NF == 1 || $2 == release) { print $1 }' scripts/packages.txt
}

php_config() {
    "${PHP_CONFIG:-php-config}" "$@"
}

unpacked_psr() {
    realpath -m "${CARGO_TARGET_DIR:-target}/psr-extension-$(php_config --version | cut -d. -f1,2)/psr.so"
}

unpacked_wordpress() {
    echo "$(realpath -m "${CARGO_TARGET_DIR:-target}")/wordpress"
}

# A debug build whose mutations a test can cut short.
build_with_crash_points() {
    cargo build --locked --features crash-points
    CRASH_POINTS_SO=$(realpath "${CARGO_TARGET_DIR:-target}/${CARGO_BUILD_TARGET:-}/debug/libzm_cache.so")
    export CRASH_POINTS_SO
}

require_extension() {
    [[ -f $ZM_CACHE_SO ]] || fail "$ZM_CACHE_SO is missing: run make build"
}

# Sets the array `extensions` to the options that load those of the named extensions that are not built into PHP.
shared_extensions() {
    local directory name
    directory=$(php_config --extension-dir)
    extensions=()
    for name; do
        [[ ! -f $directory/$name.so ]] || extensions+=(-d "extension=$name")
    done
}
