--TEST--
LightCache's limits do not apply
--INI--
zm_cache.light_cache.size=4
zm_cache.light_cache.max_strlen=10
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$large = [random_bytes(8 << 20), Samples::rows(10_000)];
Show::fact('a large value is stored', WorkerCache::set('large', $large));
Show::fact('it comes back', WorkerCache::get('large') === $large);
Show::fact('small entries stored', count(array_filter(range(1, 1000), fn (int $i) => WorkerCache::set($i, $i))));
Show::fact('LightCache has its room', LightCache::set('key', 1));
?>
--EXPECT--
a large value is stored: true
it comes back: true
small entries stored: 1000
LightCache has its room: true
