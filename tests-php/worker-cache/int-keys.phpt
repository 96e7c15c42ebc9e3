--TEST--
An int and its decimal string are one key
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

foreach ([5, 0, -7, PHP_INT_MAX, PHP_INT_MIN] as $key) {
    WorkerCache::set($key, 1);
    WorkerCache::add("$key", 1);
    Show::values(WorkerCache::get($key), WorkerCache::get("$key"));
}
Show::values(array_map(WorkerCache::get(...), ['05', '5.0', ' 5', '+5', '-0']));
Show::values(WorkerCache::unset('5'), WorkerCache::get(5));
?>
--EXPECT--
2 2
2 2
2 2
2 2
2 2
[null,null,null,null,null]
true null
