--TEST--
Full memory gives false, evicts nothing and keeps the old value
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('bystander', 'intact');
for ($count = 0; $count < 10_000 && WorkerCache::set($count, str_pad("$count", 1000));) {
    $count++;
}
Show::values($count > 4000, $count < 8400, WorkerCache::set(0, str_repeat('x', 1 << 20)));
Show::values(array_filter(range(0, $count - 1), fn (int $i) => WorkerCache::get($i) !== str_pad("$i", 1000)));
Show::values(LightCache::get('bystander'));
?>
--EXPECT--
true true false
[]
"intact"
