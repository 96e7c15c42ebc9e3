--TEST--
Seeded random values come back identical where they are copied
--INI--
zm_cache.light_cache.max_strlen=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\RandomValues;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

foreach (range(1, Stress::size(short: 2000, long: 200_000)) as $seed) {
    RandomValues::checkRoundTrips($seed) || print("seed $seed differs\n");
}
Show::values(Status::verify());
?>
--EXPECT--
[]
