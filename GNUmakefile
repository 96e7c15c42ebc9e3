# PHP_CONFIG=/path/to/php-config chooses the PHP, CARGO_TARGET_DIR where the build goes.
# `install` and `uninstall` also honour DESTDIR, and PREFIX for the zm-cache command.
# GNU make prefers this file to the Makefile that phpize's ./configure writes, and then hands building and installing to that.

ifneq ($(wildcard Makefile),)
PHP_CONFIG ?= $(shell sed -n 's/^ZM_PHP_CONFIG = //p' Makefile)

.PHONY: all install clean distclean
all install clean distclean:
	@$(MAKE) --no-print-directory -f Makefile $@
endif

ifdef PHP_CONFIG
export PHP_CONFIG
export PHP := $(shell $(PHP_CONFIG) --php-binary)
endif

.PHONY: build test test-php84 test-php test-zts test-valkey test-arm test-musl test-mediawiki
.PHONY: lint demo bench stress fuzz install uninstall deb
.NOTPARALLEL:

build: setup-build
	cargo build --release --locked

test: setup-test
	@scripts/test-all

# The PHP tests on VERSION=8.4, 8.5 or 8.6, in a Debian chroot. JIT=1 runs them with opcache and its JIT.
test-php: setup-test
	@scripts/in-php "$(VERSION)" sh -c 'scripts/setup test && ZM_CACHE_TEST_JIT=$(JIT) scripts/test-debug'

test-php84:
	@$(MAKE) --no-print-directory test-php VERSION=8.4

# The PHP tests on a thread-safe PHP, which is built first.
test-zts: setup-zts
	@scripts/test-zts

test-valkey: setup-test build
	@scripts/test-valkey

# The store's tests and the PHP tests in an emulated aarch64 machine, once for each size of page. TESTS chooses some.
PAGES ?= 4k 16k
test-arm: setup-test
	@status=0; for size in $(PAGES); do scripts/test-arm $$size $(TESTS) || status=1; done; exit $$status

# The same tests against musl, on a PHP that is built first.
test-musl: setup-test
	@scripts/test-musl $(TESTS)

# Debian's MediaWiki on the APCu functions.
test-mediawiki: setup-stress build
	@scripts/test-mediawiki

lint: setup-test
	@scripts/lint

demo: setup-demo build
	@scripts/php examples/demo.php

# BENCH="speed hit-ratio" chooses benchmarks; BENCH=--help lists them.
bench: setup-test build
	@scripts/php bench/run.php $(BENCH)

stress: setup-stress build
	@scripts/stress

fuzz: setup-build
	@scripts/fuzz

# Under sudo there is usually no cargo, so this installs what an earlier `make` built.
ifeq ($(wildcard Makefile),)
install: $(if $(SUDO_USER),,build)
	@packaging/install
endif

uninstall:
	@packaging/uninstall

deb: build
	@packaging/build-deb

setup-%:
	@scripts/setup $*
