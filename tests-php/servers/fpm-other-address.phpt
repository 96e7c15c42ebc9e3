--TEST--
Processes that map the table at different addresses read each other's arrays
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Identity;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\TempDir;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$path = TempDir::create() . '/table';
$ini = ['zm_cache.shm_path' => $path, 'zm_cache.memory' => '8M'];
$start = 'require "' . __DIR__ . '/../support/autoload.php"; use ZM\Cache\Test\{Hot, Samples}; use ZM\Store\WorkerCache;';
$write = fn (string $key) => $start . "WorkerCache::set('$key', Samples::values());";
$check = fn (string $key) => $start . "var_dump(Samples::same(Samples::values(), Hot::read(WorkerCache::get(...), '$key')));";
Php::run($write('cli'), $ini)->output();
$fpm = new Fpm($ini, workers: 1);

// The file records the address that newcomers ask for.
Identity::overwrite($path, 'view: ', '3');
$elsewhere = new Fpm($ini, workers: 1);
Php::run($write('elsewhere'), $ini)->output();
$fpm->get($fpm->page($write('fpm')));
echo 'FPM reads the CLI: ', $fpm->get($fpm->page($check('cli')));
echo 'FPM reads a CLI elsewhere: ', $fpm->get($fpm->page($check('elsewhere')));
echo 'the CLI reads FPM: ', Php::run($check('fpm'), $ini)->output();
echo 'an FPM elsewhere reads FPM: ', $elsewhere->get($elsewhere->page($check('fpm')));
?>
--EXPECT--
FPM reads the CLI: bool(true)
FPM reads a CLI elsewhere: bool(true)
the CLI reads FPM: bool(true)
an FPM elsewhere reads FPM: bool(true)
