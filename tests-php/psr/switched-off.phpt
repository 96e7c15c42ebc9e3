--TEST--
zm_cache.psr=0 declares nothing of the standards, and the stores still work
--INI--
zm_cache.psr=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$classes = (new ReflectionExtension('zm_cache'))->getClassNames();
Show::values(preg_grep('/^Psr|Pool$|Item$|(Simple|Atomic)Cache$/', $classes));
Show::values(array_diff(['ZM\Cache\Status', 'ZM\Cache\RedisOrigin'], $classes));
Show::values(LightCache::set('key', [1]), LightCache::get('key'));
Show::outcome(fn () => LightCache::set('key', [STDIN]));
?>
--EXPECT--
[]
[]
true [1]
ZM\Cache\Exception\InvalidArgumentException: a resource cannot be stored
