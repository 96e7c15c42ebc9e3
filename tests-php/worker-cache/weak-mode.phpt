--TEST--
Without strict_types, arguments are coerced as for any built-in method
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::values(WorkerCache::set(5.0, 1, 1), WorkerCache::add(5, '2', 0), WorkerCache::sub('5', 1.0), WorkerCache::get(5));
Show::values(WorkerCache::set(true, 'one'), WorkerCache::get(1));
Show::outcome(fn () => WorkerCache::get([]));
Show::outcome(fn () => WorkerCache::add('n', 'many'));
Show::outcome(fn () => WorkerCache::unset('n', []));
?>
--EXPECT--
true true true 2
true "one"
TypeError: ZM\Store\WorkerCache::get(): Argument #1 ($key) must be of type string|int, array given
TypeError: ZM\Store\WorkerCache::add(): Argument #2 ($value) must be of type int, string given
true
