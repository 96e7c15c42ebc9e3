--TEST--
A file that cannot be used gives a warning with the cause, and PHP goes on without a table
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Identity;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$try = function (array $ini) use ($folder): void {
    $code = 'var_export([ZM\Store\LightCache::set("key", 1), ZM\Cache\Status::get()["error"] === ZM\Store\LightCache::$last_error] === [false, true]);';
    $outcome = Php::run($code, $ini + ['zm_cache.memory' => '1M']);
    preg_match('/zm_cache.shm_path "[^"]+" cannot be used: (.*) in /', $outcome->stdout . $outcome->stderr, $warning);
    echo $warning[1], ' ', substr($outcome->stdout, -4), "\n";
};
$user = Php::start('ZM\Store\LightCache::get("key"); echo "attached"; sleep(60);', ['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => '2M']);
$user->waitForOutput('attached');
Identity::pretendAnotherLayout("$folder/table");
$try(['zm_cache.shm_path' => "$folder/table"]);
symlink("$folder/table", "$folder/link");
$try(['zm_cache.shm_path' => "$folder/link"]);
$try(['zm_cache.shm_path' => "$folder/missing/table"]);
$try(['zm_cache.shm_path' => "$folder/new", 'zm_cache.shm_group' => 'no-such-group']);
$user->stop();
echo Php::run('echo ZM\Store\LightCache::getMemoryUsage();', ['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => '1M'])->output();
?>
--EXPECTF--
it has "layout: 0 %s" where this process has "layout: %s", and other processes are using it; stop or restart them (pid %d) true
it is a symbolic link true
cannot create the file: No such file or directory (os error 2) true
zm_cache.shm_group names no group: "no-such-group" true
1048576
