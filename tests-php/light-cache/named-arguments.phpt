--TEST--
Arguments may be named, reordered and skipped
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('set', LightCache::set(value: 'old', key: 'key'));
Show::fact('get', LightCache::get(key: 'key'));
Show::fact('compareAndSwap', LightCache::compareAndSwap(value: 'new', expected: 'old', key: 'key'));
Show::fact('value', LightCache::get('key'));
Show::fact('increment', LightCache::increment('n', expire: 1000));
Show::fact('has a deadline', LightCache::getExpire(key: 'n') > 0);
Show::outcome(fn () => LightCache::set('key', 1, ttl: 5));
Show::outcome(fn () => LightCache::set(value: 1));
?>
--EXPECT--
set: true
get: "old"
compareAndSwap: true
value: "new"
increment: 1
has a deadline: true
Error: Unknown named parameter $ttl
ArgumentCountError: ZM\Store\LightCache::set(): Argument #1 ($key) not passed
