--TEST--
add() and sub() count from 0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::values(WorkerCache::add('a', 5), WorkerCache::add('a', -2), WorkerCache::get('a'));
Show::values(WorkerCache::sub('b', 5), WorkerCache::sub('b', -2), WorkerCache::get('b'));
?>
--EXPECT--
true true 3
true true -3
