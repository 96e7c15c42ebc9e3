--TEST--
Expired entries give up their memory without being read
--INI--
error_log=/dev/null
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
Show::fact('expiring entries stored', $fill('old', 1));
time_sleep_until(time() + 2);
Show::fact('stored in their place', $fill('new', -1));
// The memory holds one such batch, but not two.
Show::fact('entries', count(LightCache::getAll()));
Show::fact('a second batch is refused', $fill('more', -1) < 200);
?>
--EXPECT--
expiring entries stored: 200
stored in their place: 200
entries: 200
a second batch is refused: true
