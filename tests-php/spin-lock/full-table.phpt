--TEST--
Locks work in a table that is full
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

echo Php::run(<<<'PHP'
    use ZM\Store\{Lock\SpinLock, WorkerCache};
    for ($i = 0; WorkerCache::set($i, $i); $i++);
    for ($i = $taken = 0; $i < 10_000; $i++) {
        $taken += SpinLock::transaction("lock$i", fn () => 1);
    }
    echo "locks taken: $taken";
    PHP, ['zm_cache.memory' => '1M'])->output();
?>
--EXPECT--
locks taken: 10000
