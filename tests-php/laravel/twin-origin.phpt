--TEST--
On two machines with an origin, the store answers a seeded history as Laravel's redis store does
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

$twins = new Twins(['origin' => 'origin', 'max_lag' => 3600, 'throw' => true], machines: 2);
[$origin, $twin] = $twins->servers;
$play = fn (int $requests) => array_map(fn () => $twins->play('any'), range(1, $requests));
for ($round = Stress::size(short: 1, long: 40); $round > 0; $round--) {
    $play(20);
    $twins->play('brief');
    usleep(1_010_000);
    $twins->play('readAll');
    $twins->fillTables();
    $play(6);

    $origin->whileCutOff(fn () => $twin->whileCutOff(fn () => [$twins->play('single'), $twins->play('single')]));
    // A machine waits this long before a read tries Redis again.
    usleep(110_000);
    $twins->play('readAll');
    $play(6);

    // The one loss that may be: a write that Redis refuses takes the old value with it.
    $origin->whileFull(fn () => $twin->whileFull(fn () => $twins->play('single', mayMiss: true)));
    $twins->acceptLosses();
    $play(6);
}
Show::fact('thousands of answers agree, and a full Redis has lost some entries', $twins->agreed > 2000, $twins->missed > 0);
?>
--EXPECT--
thousands of answers agree, and a full Redis has lost some entries: true true
