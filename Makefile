# PHP_CONFIG=/path/to/php-config chooses the PHP, CARGO_TARGET_DIR where the build goes.
# `install` and `uninstall` also honour DESTDIR, and PREFIX for the zm-cache command.

ifdef PHP_CONFIG
export PHP_CONFIG
export PHP := $(shell $(PHP_CONFIG) --php-binary)
endif

.PHONY: build test test-php84 lint demo bench stress fuzz install uninstall deb
.NOTPARALLEL:

build: setup-build
	cargo build --release --locked

test: setup-test
	@scripts/test-all

# The same suite on PHP 8.4, in a Debian trixie chroot.
test-php84: setup-test
	@scripts/in-trixie make test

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
install: $(if $(SUDO_USER),,build)
	@packaging/install

uninstall:
	@packaging/uninstall

deb: build
	@packaging/build-deb

setup-%:
	@scripts/setup $*
