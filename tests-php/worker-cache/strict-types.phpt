--TEST--
With strict_types, wrong arguments get the engine's errors
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::outcome(fn () => WorkerCache::get(5.0));
Show::outcome(fn () => WorkerCache::set(null, 1));
Show::outcome(fn () => WorkerCache::set('key', 1, 1));
Show::outcome(fn () => WorkerCache::sub('key', '1'));
Show::outcome(fn () => WorkerCache::hasKey('key'));
Show::values(WorkerCache::get('key'));
?>
--EXPECT--
TypeError: ZM\Store\WorkerCache::get(): Argument #1 ($key) must be of type string|int, float given
TypeError: ZM\Store\WorkerCache::set(): Argument #1 ($key) must be of type string|int, null given
TypeError: ZM\Store\WorkerCache::set(): Argument #3 ($async) must be of type bool, int given
TypeError: ZM\Store\WorkerCache::sub(): Argument #2 ($value) must be of type int, string given
ArgumentCountError: ZM\Store\WorkerCache::hasKey() expects exactly 2 arguments, 1 given
null
