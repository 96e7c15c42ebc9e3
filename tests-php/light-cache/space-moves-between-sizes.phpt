--TEST--
Space freed by small entries serves large ones
--INI--
error_log=/dev/null
zm_cache.memory=16M
zm_cache.light_cache.max_strlen=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

for ($count = 0; $count < 1_000_000 && LightCache::set("key$count", 'a small value');) {
    $count++;
}
while ($count-- > 0) {
    LightCache::unset("key$count");
}
Show::fact('large entries stored', count(array_filter(range(1, 8), fn (int $i) => LightCache::set("large$i", str_repeat('x', 1 << 20)))));
?>
--EXPECT--
large entries stored: 8
