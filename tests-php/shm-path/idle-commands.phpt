--TEST--
A command that does not use the cache prints nothing, and one that gives up root before its first use still works
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
chmod($folder, 0755);
$ini = ['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => '2M'];
$unusable = ['zm_cache.shm_path' => "$folder/missing/table"] + $ini;
$idle = Php::run('echo "quiet";', $unusable);
Show::fact('idle', $idle->stdout . $idle->stderr);
Show::fact('in use', str_contains(Php::run('ZM\Store\WorkerCache::get("k");', $unusable)->stdout, 'cannot be used'));
Php::run('echo 1;', $ini)->output();
Show::fact('a file is left', file_exists("$folder/table"));
$daemon = 'posix_setuid(65534); ZM\Store\WorkerCache::add("runs", 1); echo ZM\Store\WorkerCache::get("runs");';
Show::fact('without root, twice', Php::run($daemon, $ini)->output(), Php::run($daemon, $ini)->output());
?>
--EXPECT--
idle: "quiet"
in use: true
a file is left: false
without root, twice: "1" "2"
