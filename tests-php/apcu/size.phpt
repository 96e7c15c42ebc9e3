--TEST--
apc.shm_size sizes the table where zm_cache.memory is not set
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$cases = [[], ['apc.shm_size' => '32M'], ['apc.shm_size' => '8'], ['apc.shm_size' => '8M', 'zm_cache.memory' => '128M'], ['apc.shm_size' => 'much']];
foreach ($cases as $ini) {
    echo trim(Php::run('echo apcu_sma_info(true)["seg_size"] / 2 ** 20;', $ini + Side::ours())->output()), "\n";
}
echo Php::run('echo ZM\Cache\Status::get()["memory_total"] >> 20;', ['apc.shm_size' => '8M'])->output();
?>
--EXPECTF--
128
32
8
128
Warning: zm_cache: invalid apc.shm_size "much": %s; using 32M in Unknown on line 0
32
128
