--TEST--
Concurrent increments each get a number of their own
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$numbers = array_merge(...Fork::map(4, fn () => array_map(fn () => LightCache::increment('n'), range(1, 50_000))));
sort($numbers);
Show::values($numbers === range(1, 200_000), LightCache::get('n'));
?>
--EXPECT--
true 200000
