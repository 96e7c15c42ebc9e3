--TEST--
Full memory gives false and names the setting; nothing is evicted, and freed space is reused
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$value = fn (int $i): string => str_pad("$i", 1000, '.');
$fill = function () use ($value): int {
    for ($count = 0; $count < 10_000 && LightCache::set("key$count", $value($count));) {
        $count++;
    }
    return $count;
};
$count = $fill();
Show::values($count > 4000, $count < 8400, str_contains(LightCache::$last_error, 'zm_cache.memory'));
Show::values(LightCache::set('key0', str_repeat('x', 32768)));
Show::values(count(array_filter(range(0, $count - 1), fn (int $i) => LightCache::get("key$i") !== $value($i))));

array_map(LightCache::unset(...), array_keys(LightCache::getAll()));
Show::values(LightCache::getAll(), $fill() >= 0.99 * $count);
?>
--EXPECT--
true true true
false
0
[] true
