--TEST--
A key past 4,096 bytes is never truncated: writes give false and reads miss
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$longest = str_repeat('k', 4096);
WorkerCache::set($longest, [1]);
foreach (["{$longest}x", $longest . str_repeat('x', 65536)] as $key) {
    Show::values(WorkerCache::set($key, 2), WorkerCache::add($key, 2), WorkerCache::sub($key, 2));
    Show::values(WorkerCache::get($key), WorkerCache::hasKey($key, 0));
    WorkerCache::unset($key);
}
Show::values(WorkerCache::get($longest));
?>
--EXPECT--
false false false
null false
false false false
null false
[1]
