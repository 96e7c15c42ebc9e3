--TEST--
Expired entries give up their memory without being read
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$fill = fn (string $prefix, int $expire): int => count(array_filter(
    range(1, 200),
    fn (int $i) => LightCache::set("$prefix$i", str_repeat('x', 25_000), $expire),
));
Show::values($fill('old', 1));
time_sleep_until(time() + 2);
Show::values($fill('new', -1));
// The memory holds one such batch, but not two.
Show::values(count(LightCache::getAll()), $fill('more', -1) < 200);
?>
--EXPECT--
200
200
200 true
