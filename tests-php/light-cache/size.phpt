--TEST--
size is rounded up to a power of two, and limits new keys only
--INI--
zm_cache.light_cache.size=100
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

for ($count = 0; $count < 1000 && LightCache::set("key$count", $count);) {
    $count++;
}
Show::values($count, str_contains(LightCache::$last_error, 'size'));
Show::values(LightCache::add('new', 1), LightCache::increment('new'), LightCache::get('new'));
Show::values(LightCache::set('key0', ['larger']), LightCache::increment('key1'), WorkerCache::set('new', 1));
Show::values(LightCache::unset('key2'), LightCache::set('new', 1), LightCache::set('newer', 1));
Show::values(count(LightCache::getAll()));
?>
--EXPECT--
128 true
false false null
true 2 true
true true false
128
