--TEST--
With max_strlen=0 only memory limits a value
--INI--
zm_cache.memory=16M
zm_cache.light_cache.max_strlen=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$large = random_bytes(4 << 20);
Show::values(LightCache::set('key', $large));
Show::values(LightCache::set('key', str_repeat('x', 17 << 20)), str_contains(LightCache::$last_error, 'zm_cache.memory'));
Show::values(LightCache::get('key') === $large);
?>
--EXPECT--
true
false true
true
