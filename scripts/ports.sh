# shellcheck shell=bash
# What test-arm and test-musl share. Sourcing this starts the script again in a Debian chroot of their own.

if [[ -z ${ZM_CACHE_IN_CHROOT:-} ]]; then
    export ZM_CACHE_CHROOT=${ZM_CACHE_CHROOT:-/var/cache/zm_cache/ports}
    exec scripts/in-php 8.4 env ZM_CACHE_IN_CHROOT=1 "scripts/$(basename "$0")" "$@"
fi

# Usage: install_tools PACKAGE...
install_tools() {
    set -- rustc-web cargo-web "$@"
    dpkg --status "$@" &>/dev/null || { apt-get -qq update && apt-get -qq install --no-install-recommends "$@" >/dev/null; }
    # Only now, since it insists on cargo.
    scripts/setup build
}

# Debian's Rust, since its packages have the standard library for other machines.
export PATH=/usr/local/bin:/usr/bin:/usr/sbin
# Lets cargo build that library for musl. It is set for ARM too, so that both use the same compiled build scripts.
export RUSTC_BOOTSTRAP=1

# Every test program of the store but loom's, which is a model and the same on any machine.
store_tests=(--package zm_store --all-features --lib)
for file in crates/store/tests/*.rs; do
    [[ $file == */loom.rs ]] || store_tests+=(--test "$(basename "$file" .rs)")
done

# Usage: choose_tests [PATH...]   Sets `with_store` and `php_tests`.
# shellcheck disable=SC2034
choose_tests() {
    local path
    (($# > 0)) || set -- crates/store tests-php
    with_store=''
    php_tests=()
    for path; do
        if [[ $path == crates/store* ]]; then with_store=1; else php_tests+=("$path"); fi
    done
}
