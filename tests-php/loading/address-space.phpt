--TEST--
A command maps the table at its first use, and only a process that lends maps it twice
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$mappings = 'function mappings(): int { return preg_match_all("~memfd:zm_cache|/table$~m", file_get_contents("/proc/self/maps")); }';
$use = "$mappings echo mappings(); ZM\Store\LightCache::set('key', 1); echo ' then ', mappings();";
$setUps = [
    'private' => [],
    'shm_path' => ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '1M'],
    'persistence' => ['zm_cache.light_cache.persistence_path' => TempDir::create() . '/saved.json'],
];
$aside = 'proc_close(proc_open(["true"], [], $pipes)); apcu_fetch("disabled");';
foreach ($setUps as $name => $ini) {
    Show::fact("command, $name", Php::run($aside . $use, $ini + ['zm_cache.apcu' => 1])->output());
}
foreach ([1, 0] as $zeroCopy) {
    $fpm = new Fpm(['zm_cache.zero_copy' => $zeroCopy], workers: 1);
    Show::fact("FPM, zero_copy=$zeroCopy", $fpm->send($fpm->page($use))->response()->body);
}
?>
--EXPECT--
command, private: "0 then 1"
command, shm_path: "0 then 1"
command, persistence: "0 then 1"
FPM, zero_copy=1: "2 then 2"
FPM, zero_copy=0: "1 then 1"
