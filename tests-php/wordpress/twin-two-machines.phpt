--TEST--
Two machines over a Redis that fills up and goes away answer a seeded history as a site without the drop-in does
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\WordPress\Twins;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$twins = new Twins(['ZM_CACHE_REDIS' => $server->socket], machines: 2);
$play = fn (int $requests, bool $mayMiss = false) => array_map(fn () => $twins->play('any', $mayMiss), range(1, $requests));
for ($round = Stress::size(short: 1, long: 30); $round > 0; $round--) {
    $play(8);
    $twins->play('brief');
    // The database counts in whole seconds.
    usleep(2_010_000);
    $twins->play('transients');
    $twins->fillTables();
    $play(3);
    $twins->play('flush');
    $twins->acceptLosses();
    foreach ([$server->whileFull(...), $server->whileCutOff(...)] as $trouble) {
        $play(2);
        $trouble(fn () => $play(3, mayMiss: true));
        $twins->visitEachMachine();
        $twins->acceptLosses();
    }
    $play(2);
}
Show::fact('a thousand answers agree, and some transients were lost', $twins->agreed > 1000, $twins->missed > 0);
?>
--EXPECT--
a thousand answers agree, and some transients were lost: true true
