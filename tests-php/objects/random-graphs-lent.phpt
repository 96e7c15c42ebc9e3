--TEST--
Seeded graphs of objects come back as from unserialize(serialize()), by the same hooks, where they are lent
--CGI--
--INI--
max_execution_time=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\RandomObjects;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

foreach (range(1, Stress::size(short: 1500, long: 100_000)) as $seed) {
    foreach (RandomObjects::check($seed) as $difference) {
        echo "seed $seed: $difference\n";
    }
}
Show::values(Status::verify());
?>
--EXPECT--
[]
