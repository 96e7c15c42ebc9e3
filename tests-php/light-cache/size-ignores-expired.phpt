--TEST--
Expired entries give up their places without being read
--INI--
error_log=/dev/null
zm_cache.light_cache.size=64
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach (range(1, 64) as $i) {
    LightCache::set("old$i", $i, 1);
}
time_sleep_until(time() + 2);
Show::fact('new entries stored', count(array_filter(range(1, 65), fn (int $i) => LightCache::set("new$i", $i))));
?>
--EXPECT--
new entries stored: 64
