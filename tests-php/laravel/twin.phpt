--TEST--
On one machine, the store answers a seeded history as Laravel's redis store does
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Laravel\Twins;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

$twins = new Twins([], machines: 1);
$play = fn (int $requests) => array_map(fn () => $twins->play('any'), range(1, $requests));
for ($round = Stress::size(short: 1, long: 40); $round > 0; $round--) {
    $play(25);
    $twins->play('brief');
    usleep(1_010_000);
    $twins->play('readAll');
    $play(10);
    // Only a full table may lose entries, and it keeps the locks.
    $twins->fillTables();
    $twins->acceptLosses();
}
$play(1);
Show::fact('thousands of answers agree, and a full table has lost some entries', $twins->agreed > 2000, $twins->missed > 0);
?>
--EXPECT--
thousands of answers agree, and a full table has lost some entries: true true
