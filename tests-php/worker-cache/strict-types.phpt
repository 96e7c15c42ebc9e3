--TEST--
With strict_types, wrong arguments get the engine's errors
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::outcome(fn () => WorkerCache::get([]));
Show::outcome(fn () => WorkerCache::set(new Exception(), 1));
Show::outcome(fn () => WorkerCache::sub('key', '1'));
Show::outcome(fn () => WorkerCache::hasKey('key'));
Show::fact('value', WorkerCache::get('key'));
?>
--EXPECT--
TypeError: ZM\Store\WorkerCache::get(): Argument #1 ($key) must be of type string|int, array given
TypeError: ZM\Store\WorkerCache::set(): Argument #1 ($key) must be of type string|int, Exception given
TypeError: ZM\Store\WorkerCache::sub(): Argument #2 ($value) must be of type int, string given
ArgumentCountError: ZM\Store\WorkerCache::hasKey() expects exactly 2 arguments, 1 given
value: null
