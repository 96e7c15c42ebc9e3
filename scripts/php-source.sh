# shellcheck shell=bash
# Builds a PHP that Debian does not package, from Debian's source.

# The caller may choose others than this machine's.
php_series=$(php-config --version | cut -d. -f1,2)
debian_release=$(debian_release)

# The machine's own apt configuration stays as it is: the list of sources and the indexes are private.
fetch_source() {
    local package=php$php_series version apt
    mkdir -p apt/{lists/partial,none}
    # With the security updates, which a fresh chroot does not list.
    # shellcheck disable=SC2016
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' 'Component: main' |
        sed -E -e "s/ $(debian_release)/ $debian_release/" -e 'p; s|/debian/ ([a-z]+) |/debian-security/ \1-security |' |
        sort -u >apt/sources.list
    apt=(-qq -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o "Dir::Etc::SourceParts=$PWD/apt/none"
        -o "Dir::State::Lists=$PWD/apt/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
    apt-get "${apt[@]}" update || true
    # A mirror may list a version whose files it lacks.
    for version in $(apt-cache "${apt[@]}" showsrc --only-source "$package" | sed -n 's/^Version: //p' | sort -urV); do
        if apt-get "${apt[@]}" source --download-only --only-source "$package=$version"; then
            # Without Debian's patches, which tie the build to Debian's folders and system libraries.
            tar -x --strip-components=1 -f "${package}_${version%-*}".orig.tar.xz
            return
        fi
    done
    return 1
}

# Usage: provide_php PREFIX OPTION...
# Prints the path of its php-config. Unless PREFIX already has a PHP with these options, it first calls the caller's
# `build` in the unpacked source, which must install under `staged`.
provide_php() {
    local prefix=$1 wanted=${*:2}
    if [[ ! -f $prefix/options || $(<"$prefix/options") != "$wanted" ]]; then
        [[ ! -e $prefix || -f $prefix/options ]] || fail "$prefix exists and is not this script's PHP"
        echo "Building PHP in $prefix" >&2
        work=$(mktemp -d)
        trap 'status=$?; ((status == 0)) || tail -n 20 "$work/log" >&2; rm -rf "$work"' EXIT
        cd "$work" || exit
        (
            fetch_source
            build
        ) >log 2>&1
        echo "$wanted" >"staged$prefix/options"
        as_root rm -rf --one-file-system "$prefix"
        as_root mkdir -p "$(dirname "$prefix")"
        as_root mv "$work/staged$prefix" "$prefix"
    fi
    echo "$prefix/bin/php-config"
}
