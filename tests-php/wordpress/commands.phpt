--TEST--
A command that does not reach the server's cache says why, and its flush fails
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Machine;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$site->machine([], $ini)->run('');
// Opcache writes what ini_get() gives into the files that it keeps for later commands.
$ini += Php::opcache() + ['opcache.file_cache' => TempDir::create()];
$machine = $site->machine([], $ini);
$flush = function (string $label, Machine $machine, array $ini = []): void {
    $outcome = $machine->command('var_export(wp_cache_flush());', $ini);
    echo "$label: $outcome->stdout ", preg_replace('/^Warning: object-cache.php: | What this command.*/s', '', $outcome->stderr), "|\n";
};
$flush('as the server', $machine);
$flush('no shm_path', $machine, ['zm_cache.shm_path' => '']);
$flush('as the server again', $machine);
$flush('another table', $machine, ['zm_cache.shm_path' => TempDir::create() . '/other']);
$flush('another spelling', $site->machine(['DB_HOST' => ":{$site->database->socket}"], $ini));
$site->machine()->run('');
$flush('a server without shm_path', $machine);
?>
--EXPECTF--
as the server: true |
no shm_path: false zm_cache.shm_path is not set. Set it for the server and the command line.|
as the server again: true |
another table: false the web server uses %s/table, and this command uses %s/other.|
another spelling: false the web server has another DB_HOST or WP_CACHE_KEY_SALT. Define the same salt for both.|
a server without shm_path: false zm_cache.shm_path is not set for the web server.|
