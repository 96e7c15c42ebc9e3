# shellcheck shell=bash
# Adds up results across scripts. The outermost script that sources this prints the total, and fails if anything did.

# Usage: tally PASSED FAILED SKIPPED
tally() {
    echo "$1 $2 $3" >>"$ZM_CACHE_TALLY"
}

failure() {
    echo "FAILED: $*" >>"$ZM_CACHE_TALLY"
    tally 0 1 0
}

# Usage: check NAME COMMAND...   Counts a command as one test.
check() {
    echo "== $1"
    if "${@:2}"; then tally 1 0 0; else failure "$1"; fi
}

# Usage: rust_tests COMMAND...   Counts the tests that a Rust test program, or cargo, runs.
rust_tests() {
    local log=$scratch/cargo.log status=0
    echo "== $*"
    "$@" 2>&1 | tee "$log" || status=$?
    awk '/^test result: / { print $4, $6, $8 }' "$log" >>"$ZM_CACHE_TALLY"
    sed -n 's/^test \(.*\) \.\.\. FAILED$/FAILED: \1/p' "$log" >>"$ZM_CACHE_TALLY"
    ((status == 0)) || grep -q '^test result: FAILED' "$log" || failure "$1 did not finish"
}

cargo_test() {
    rust_tests cargo test --locked --no-fail-fast "$@"
}

finish() {
    local status=$?
    if [[ $ZM_CACHE_TALLY == "$scratch/tally" ]]; then
        ((status == 0)) || failure "$0 stopped early"
        awk '/^FAILED/ { print; next } { passed += $1; failed += $2; skipped += $3 }
            END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped; exit failed > 0 }' \
            "$ZM_CACHE_TALLY" || status=1
    fi
    rm -rf "$scratch"
    exit "$status"
}

scratch=$(mktemp -d)
export ZM_CACHE_TALLY=${ZM_CACHE_TALLY:-$scratch/tally}
touch "$ZM_CACHE_TALLY"
trap finish EXIT
