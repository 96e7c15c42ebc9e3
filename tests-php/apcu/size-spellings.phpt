--TEST--
apc.shm_size is read as APCu reads it, and one that is too large is clamped
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('it maps 16 GB');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

foreach (['256', '256MB', '64 M', '1.5G', '0x10M', '010M', '2097152', '5000', '20G', '512K'] as $size) {
    $output = Php::run('echo apcu_sma_info(true)["seg_size"] / 2 ** 20;', ['apc.shm_size' => $size] + Side::ours())->output();
    echo "$size: ", str_replace(" in Unknown on line 0\n", ': ', trim($output)), "\n";
}
?>
--EXPECT--
256: 256
256MB: 256
64 M: 64
1.5G: 1024
0x10M: 16
010M: 8
2097152: 2
5000: 5000
20G: Warning: zm_cache: apc.shm_size is more than a table can have; using 16G: 16384
512K: Warning: zm_cache: invalid apc.shm_size "512K": expected a size of 1M or more; using 32M: 32
