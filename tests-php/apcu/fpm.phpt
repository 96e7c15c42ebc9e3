--TEST--
Under FPM, values are lent, cron shares them, and no ending of a callback keeps its lock
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = Side::ours() + ['zm_cache.shm_path' => TempDir::create() . '/table', 'apc.shm_size' => '16M', 'memory_limit' => '16M'] + Php::opcache();
$fpm = new Fpm($ini, workers: 1);
Php::run('apcu_store("from cron", range(1, 20_000));', $ini)->output();
$read = 'for ($i = 0; $i < 4; $i++) apcu_fetch("from cron");
    $before = memory_get_usage(); $list = apcu_fetch("from cron"); echo count($list), " ", (int) (memory_get_usage() - $before < 10_000);';
echo "cron's array, and whether it is lent: ", $fpm->get($fpm->page($read)), "\n";

$endings = ['exit', 'throw new Error()', 'str_repeat("x", 1 << 30)', 'new APCUIterator(chunk_size: -1)'];
echo 'the keys, the callbacks that began, the setting: ';
foreach ($endings as $index => $ending) {
    $fpm->send($fpm->page("ini_set('apc.use_request_time', '1'); apcu_entry('k$index', fn () => apcu_inc('began') && $ending);"))->response();
    echo Php::run("echo apcu_entry('k$index', fn () => 'free ');", $ini)->output();
}
echo $fpm->get($fpm->page('echo apcu_fetch("began"), " ", ini_get("apc.use_request_time");')), "\n";
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
cron's array, and whether it is lent: 20000 1
the keys, the callbacks that began, the setting: free free free free 4 0
crashes: []
