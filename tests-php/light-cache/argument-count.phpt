--TEST--
Too few or too many arguments get the engine's ArgumentCountError
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::outcome(fn () => LightCache::get());
Show::outcome(fn () => LightCache::get('key', 'default'));
Show::outcome(fn () => LightCache::set('key'));
Show::outcome(fn () => LightCache::set('key', 1, -1, 4));
Show::outcome(fn () => LightCache::compareAndSwap('key', 1));
Show::outcome(fn () => LightCache::getAll(1));
?>
--EXPECT--
ArgumentCountError: ZM\Store\LightCache::get() expects exactly 1 argument, 0 given
ArgumentCountError: ZM\Store\LightCache::get() expects exactly 1 argument, 2 given
ArgumentCountError: ZM\Store\LightCache::set() expects at least 2 arguments, 1 given
ArgumentCountError: ZM\Store\LightCache::set() expects at most 3 arguments, 4 given
ArgumentCountError: ZM\Store\LightCache::compareAndSwap() expects exactly 3 arguments, 2 given
ArgumentCountError: ZM\Store\LightCache::getAll() expects exactly 0 arguments, 1 given
