--TEST--
Full memory gives false, evicts nothing and keeps the old value
--INI--
error_log=/dev/null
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
Show::fact('holds over 4,000', $count > 4000);
Show::fact('holds under 8,400', $count < 8400);
Show::fact('a larger overwrite', WorkerCache::set(0, str_repeat('x', 1 << 20)));
Show::fact('entries lost', array_filter(range(0, $count - 1), fn (int $i) => WorkerCache::get($i) !== str_pad("$i", 1000)));
Show::fact("LightCache's entry", LightCache::get('bystander'));
?>
--EXPECT--
holds over 4,000: true
holds under 8,400: true
a larger overwrite: false
entries lost: []
LightCache's entry: "intact"
