--TEST--
Processes that fill the table together reach size exactly
--INI--
error_log=/dev/null
zm_cache.light_cache.size=4096
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$stored = Fork::map(4, fn (int $child) => count(array_filter(range(1, 3000), fn ($i) => LightCache::set("$child.$i", $i))));
Show::fact('writes that succeeded', array_sum($stored));
Show::fact('entries', count(LightCache::getAll()));
?>
--EXPECT--
writes that succeeded: 4096
entries: 4096
