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
Show::fact('declared of the standards', preg_grep('/^Psr|Pool$|Item$|(Simple|Atomic)Cache$/', $classes));
Show::fact('missing of the others', array_diff(['ZM\Cache\Status', 'ZM\Cache\RedisOrigin'], $classes));
Show::fact('LightCache', LightCache::set('key', [1]), LightCache::get('key'));
Show::attempt('its exception', fn () => LightCache::set('key', [STDIN]));
?>
--EXPECT--
declared of the standards: []
missing of the others: []
LightCache: true [1]
its exception: ZM\Cache\Exception\InvalidArgumentException: a resource cannot be stored
