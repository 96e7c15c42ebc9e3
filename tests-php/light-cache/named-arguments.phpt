--TEST--
Arguments may be named, reordered and skipped
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::set(value: 'old', key: 'key'), LightCache::get(key: 'key'));
Show::values(LightCache::compareAndSwap(value: 'new', expected: 'old', key: 'key'), LightCache::get('key'));
Show::values(LightCache::increment('n', expire: 1000), LightCache::getExpire(key: 'n') > 0);
Show::outcome(fn () => LightCache::set('key', 1, ttl: 5));
Show::outcome(fn () => LightCache::set(value: 1));
?>
--EXPECT--
true "old"
true "new"
1 true
Error: Unknown named parameter $ttl
ArgumentCountError: ZM\Store\LightCache::set(): Argument #1 ($key) not passed
