--TEST--
Without strict_types, arguments are coerced as for any built-in method
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('set', WorkerCache::set(5.0, 1, 1));
Show::fact('add', WorkerCache::add(5, '2', 0));
Show::fact('sub', WorkerCache::sub('5', 1.0));
Show::fact('value', WorkerCache::get(5));
Show::fact('set under a bool', WorkerCache::set(true, 'one'));
Show::fact('get by the int', WorkerCache::get(1));
Show::outcome(fn () => WorkerCache::get([]));
Show::outcome(fn () => WorkerCache::add('n', 'many'));
Show::attempt('an array for $async', fn () => WorkerCache::unset('n', []));
?>
--EXPECT--
set: true
add: true
sub: true
value: 2
set under a bool: true
get by the int: "one"
TypeError: ZM\Store\WorkerCache::get(): Argument #1 ($key) must be of type string|int, array given
TypeError: ZM\Store\WorkerCache::add(): Argument #2 ($value) must be of type int, string given
an array for $async: true
