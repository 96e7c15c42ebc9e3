--TEST--
Too few arguments get the engine's ArgumentCountError, as do too many for a method that the framework lacks
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::outcome(fn () => LightCache::get());
Show::outcome(fn () => LightCache::set('key'));
Show::outcome(fn () => LightCache::add('key', 1, -1, 4));
Show::outcome(fn () => LightCache::compareAndSwap('key', 1));
?>
--EXPECT--
ArgumentCountError: ZM\Store\LightCache::get() expects exactly 1 argument, 0 given
ArgumentCountError: ZM\Store\LightCache::set() expects at least 2 arguments, 1 given
ArgumentCountError: ZM\Store\LightCache::add() expects at most 3 arguments, 4 given
ArgumentCountError: ZM\Store\LightCache::compareAndSwap() expects exactly 3 arguments, 2 given
