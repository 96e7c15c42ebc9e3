# PHP_CONFIG=/path/to/php-config chooses the PHP, CARGO_TARGET_DIR where the build goes.

ifdef PHP_CONFIG
export PHP_CONFIG
export PHP := $(shell $(PHP_CONFIG) --php-binary)
endif

.PHONY: build test lint demo bench stress
.NOTPARALLEL:

build: setup-build
	cargo build --release --locked

test: setup-test
	@scripts/test-all

lint: setup-test
	@scripts/lint

demo: setup-demo build
	@scripts/php examples/demo.php

# BENCH="speed hit-ratio" chooses benchmarks; BENCH=--help lists them.
bench: setup-test build
	@scripts/php bench/run.php $(BENCH)

stress: setup-test build
	@scripts/stress

setup-%:
	@scripts/setup $*
