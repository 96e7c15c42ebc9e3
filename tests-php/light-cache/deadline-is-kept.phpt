--TEST--
update(), increment() and compareAndSwap() keep the deadline
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 1, 1000);
$deadline = LightCache::getExpireTS('key');
Show::values(LightCache::update('key', 2), LightCache::getExpireTS('key') === $deadline);
Show::values(LightCache::increment('key', 1, 5000), LightCache::getExpireTS('key') === $deadline);
Show::values(LightCache::compareAndSwap('key', 3, ['array']), LightCache::getExpireTS('key') === $deadline);
?>
--EXPECT--
true true
3 true
true true
