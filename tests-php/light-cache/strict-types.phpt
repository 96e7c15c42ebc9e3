--TEST--
With strict_types, a wrong type gets the engine's TypeError
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach (['get', 'getExpire', 'getExpireTS', 'isset', 'unset', 'increment'] as $method) {
    Show::outcome(fn () => LightCache::$method(5));
}
Show::outcome(fn () => LightCache::set(null, 1));
Show::outcome(fn () => LightCache::set('key', 1, '5'));
Show::outcome(fn () => LightCache::add('key', 1, 5.0));
Show::outcome(fn () => LightCache::update(1.5, 1));
Show::outcome(fn () => LightCache::compareAndSwap(5, 1, 2));
Show::outcome(fn () => LightCache::increment('key', 1, null));
Show::fact('entries', LightCache::getAll());
?>
--EXPECT--
TypeError: ZM\Store\LightCache::get(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::getExpire(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::getExpireTS(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::isset(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::unset(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::increment(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::set(): Argument #1 ($key) must be of type string, null given
TypeError: ZM\Store\LightCache::set(): Argument #3 ($expire) must be of type int, string given
TypeError: ZM\Store\LightCache::add(): Argument #3 ($expire) must be of type int, float given
TypeError: ZM\Store\LightCache::update(): Argument #1 ($key) must be of type string, float given
TypeError: ZM\Store\LightCache::compareAndSwap(): Argument #1 ($key) must be of type string, int given
TypeError: ZM\Store\LightCache::increment(): Argument #3 ($expire) must be of type int, null given
entries: []
