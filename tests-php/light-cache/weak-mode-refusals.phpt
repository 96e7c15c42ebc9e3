--TEST--
Without strict_types, what cannot be coerced gets the engine's TypeError
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::outcome(fn () => LightCache::get([]));
Show::outcome(fn () => LightCache::get(new stdClass()));
Show::outcome(fn () => LightCache::set('key', 1, 'soon'));
Show::outcome(fn () => LightCache::increment('key', 1e30));
?>
--EXPECT--
TypeError: ZM\Store\LightCache::get(): Argument #1 ($key) must be of type string, array given
TypeError: ZM\Store\LightCache::get(): Argument #1 ($key) must be of type string, stdClass given
TypeError: ZM\Store\LightCache::set(): Argument #3 ($expire) must be of type int, string given
TypeError: ZM\Store\LightCache::increment(): Argument #2 ($by) must be of type int, float given
