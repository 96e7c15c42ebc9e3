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
Show::fact('each number once', $numbers === range(1, 200_000));
Show::fact('total', LightCache::get('n'));
?>
--EXPECT--
each number once: true
total: 200000
