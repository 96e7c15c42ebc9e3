# shellcheck shell=bash disable=SC2034
# Where the installed files go, for the PHP that PHP_CONFIG names.

# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/common.sh"

series=$(php_config --version | cut -d. -f1,2)
ini_folder=$(php_config --ini-dir)
# Debian keeps one file for all SAPIs, and phpenmod links it into each one's folder.
uses_phpenmod=false
if [[ $ini_folder == "/etc/php/$series/cli/conf.d" ]]; then
    uses_phpenmod=true
    ini_folder=/etc/php/$series/mods-available
fi

module_file=${DESTDIR:-}$(php_config --extension-dir)/zm_cache.so
command_file=${DESTDIR:-}${PREFIX:-/usr/local}/bin/zm-cache
# The command looks for it here, from its own folder.
page_file=${DESTDIR:-}${PREFIX:-/usr/local}/share/zm_cache/status.php
drop_in_file=${DESTDIR:-}${PREFIX:-/usr/local}/share/zm_cache/wordpress/object-cache.php
# Empty for a PHP that scans no folder for ini files.
ini_file=${ini_folder:+${DESTDIR:-}$ini_folder/zm_cache.ini}
