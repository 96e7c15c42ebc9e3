# Part of the Makefile that ./configure writes.
# The module lists its sources, so that `sudo make install` finds it up to date and needs no cargo.

ZM_TARGET_DIR = $(abspath $(or $(CARGO_TARGET_DIR),$(top_builddir)/target))
ZM_SOURCES = $(shell find $(addprefix $(top_srcdir)/,src crates build.rs Cargo.toml Cargo.lock .cargo) -type f)

$(phplibdir)/zm_cache.so: $(ZM_SOURCES) Makefile
	cd $(top_srcdir) && PHP_CONFIG=$(ZM_PHP_CONFIG) PHP=$(PHP_EXECUTABLE) $(if $(LIBCLANG_PATH),LIBCLANG_PATH=$(LIBCLANG_PATH)) \
		$(CARGO) build --release --locked --target-dir $(ZM_TARGET_DIR)
	mkdir -p $(phplibdir)
	install -m 755 $(ZM_TARGET_DIR)/release/libzm_cache.so $@
