--TEST--
A key that is deleted and rewritten in reused space never reads as an earlier value
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

for ($stale = $i = 0; $i < 60_000; $i++) {
    $value = $i % 2 ? ['n' => $i] : str_pad("$i", 300);
    LightCache::set('key', $value);
    $stale += (int) ($i % 3 === 0 && Hot::coldAndHot(LightCache::get(...), 'key') !== ['cold' => $value, 'hot' => $value]);
    $i % 5 === 0 && LightCache::unset('key');
}
Show::values($stale);
?>
--EXPECT--
0
