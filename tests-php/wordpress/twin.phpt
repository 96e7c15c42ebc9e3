--TEST--
A site with the drop-in answers a seeded history of edits as a site without it does
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\WordPress\Twins;

require __DIR__ . '/../support/autoload.php';

$twins = new Twins([], machines: 1);
$play = fn (int $requests) => array_map(fn () => $twins->play('any'), range(1, $requests));
for ($round = Stress::size(short: 1, long: 30); $round > 0; $round--) {
    $play(12);
    $twins->play('brief');
    // The database counts in whole seconds.
    usleep(2_010_000);
    $twins->play('transients');
    $play(4);
    $twins->play('flush');
    $twins->acceptLosses();
    $play(4);
    $twins->fillTables();
    $twins->play('any', mayMiss: true);
    $twins->acceptLosses();
}
Show::fact('a thousand answers agree, and some transients were lost', $twins->agreed > 1000, $twins->missed > 0);
?>
--EXPECT--
a thousand answers agree, and some transients were lost: true true
