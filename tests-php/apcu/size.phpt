--TEST--
apc.shm_size sizes the table where zm_cache.memory is not set
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$cases = [
    'neither' => [],
    '32M' => ['apc.shm_size' => '32M'],
    'a bare 8' => ['apc.shm_size' => '8'],
    'both' => ['apc.shm_size' => '8M', 'zm_cache.memory' => '128M'],
    'rubbish' => ['apc.shm_size' => 'much'],
];
foreach ($cases as $name => $ini) {
    echo "$name: ", trim(Php::run('echo apcu_sma_info(true)["seg_size"] / 2 ** 20;', $ini + Side::ours())->output()), "\n";
}
echo 'without the APCu functions: ', Php::run('echo ZM\Cache\Status::get()["memory_total"] >> 20;', ['apc.shm_size' => '8M'])->output();
?>
--EXPECTF--
neither: 128
32M: 32
a bare 8: 8
both: 128
rubbish: Warning: zm_cache: invalid apc.shm_size "much": %s; using 32M in Unknown on line 0
32
without the APCu functions: 128
