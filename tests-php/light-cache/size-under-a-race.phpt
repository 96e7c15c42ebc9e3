--TEST--
Processes that fill the table together reach size exactly
--INI--
zm_cache.light_cache.size=4096
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$stored = Fork::map(4, fn (int $child) => count(array_filter(range(1, 3000), fn ($i) => LightCache::set("$child.$i", $i))));
Show::values(array_sum($stored), count(LightCache::getAll()));
?>
--EXPECT--
4096 4096
