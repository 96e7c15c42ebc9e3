--TEST--
getMemoryUsage() is the size of the segment
--INI--
zm_cache.memory=24M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('is zm_cache.memory', LightCache::getMemoryUsage() === 24 << 20);
?>
--EXPECT--
is zm_cache.memory: true
