dnl For phpize. Cargo does the building: see packaging/Makefile.frag.

PHP_ARG_ENABLE([zm_cache],
  [whether to build zm_cache],
  [AS_HELP_STRING([--enable-zm-cache], [Build zm_cache, a shared-memory cache])],
  [yes])

AC_ARG_VAR([CARGO], [Rust's cargo command])
AC_ARG_VAR([LIBCLANG_PATH], [The folder that has libclang, if that is an unusual one])

AC_PATH_PROG([CARGO], [cargo], [], [$PATH:${CARGO_HOME:-$HOME/.cargo}/bin])
zm_rust_needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$abs_srcdir/Cargo.toml")
AC_MSG_CHECKING([for Rust $zm_rust_needed or later])
zm_rust=$("$CARGO" --version 2>/dev/null | cut -d' ' -f2)
AC_MSG_RESULT([${zm_rust:-none}])
AS_IF([test -z "$zm_rust"],
  [AC_MSG_ERROR([zm_cache is written in Rust, and cargo is missing. Install Rust $zm_rust_needed or later: see https://rustup.rs])])
AS_VERSION_COMPARE([$zm_rust], [$zm_rust_needed],
  [AC_MSG_ERROR([Rust $zm_rust is too old. Install Rust $zm_rust_needed or later: see https://rustup.rs])])

dnl The usual ones of the places where bindgen looks.
AC_MSG_CHECKING([for libclang])
AS_IF([test -n "$LIBCLANG_PATH"],
  [zm_places=$LIBCLANG_PATH],
  [zm_places="$(${LLVM_CONFIG_PATH:-llvm-config} --libdir 2>/dev/null) $(echo "$LD_LIBRARY_PATH" | tr : ' ')
    /usr/lib* /usr/lib*/* /usr/lib*/*/* /usr/local/lib* /usr/local/lib*/* /usr/local/lib*/*/* /usr/local/llvm*/lib*"])
zm_libclang=
for zm_place in $zm_places; do
  for zm_file in "$zm_place"/libclang.so* "$zm_place"/libclang-[[0-9]]*.so* "$LIBCLANG_PATH"; do
    test -f "$zm_file" && zm_libclang=$zm_file && break 2
  done
done
AC_MSG_RESULT([${zm_libclang:-none}])
AS_IF([test -z "$zm_libclang"],
  [AC_MSG_ERROR([libclang is missing, and the build reads PHP's headers with it. Install libclang-dev (Debian, Ubuntu), clang-dev (Alpine) or clang-devel (Fedora), or set LIBCLANG_PATH.])])

dnl The build needs PHP_CONFIG as a path, and the PHP that goes with it.
ZM_PHP_CONFIG=$(command -v "$PHP_CONFIG")
AS_CASE([$ZM_PHP_CONFIG], [/*], [], [ZM_PHP_CONFIG=$(pwd)/$ZM_PHP_CONFIG])
AS_IF([test ! -x "$PHP_EXECUTABLE"],
  [AC_MSG_ERROR([the build needs PHP's command-line binary, and $PHP_EXECUTABLE is missing])])

PHP_MODULES="$PHP_MODULES \$(phplibdir)/zm_cache.so"
PHP_ADD_BUILD_DIR([modules])
PHP_SUBST([CARGO])
PHP_SUBST([LIBCLANG_PATH])
PHP_SUBST([ZM_PHP_CONFIG])
PHP_ADD_MAKEFILE_FRAGMENT([$abs_srcdir/packaging/Makefile.frag], [$abs_srcdir], [.])
