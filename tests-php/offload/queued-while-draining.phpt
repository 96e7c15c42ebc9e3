--TEST--
All tasks start before any is waited for, and what they queue stays for the next drain
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['background_timeout' => 3600]);

foreach ([0, 'b'] as $key) {
    $manager->queue($key, function () use ($manager, $key) {
        echo "start $key\n";
        $manager->queue($key, fn () => 'again');
        return new OffloadDeferred(fn () => print "wait $key\n");
    });
}
$manager->queue('c', fn () => 'not exclusive', ['exclusive' => false]);
Show::fact('first drain', $manager->drain());
Show::fact('has work', $manager->hasWork());
Show::fact('second drain', $manager->drain());
Show::fact('third drain', $manager->drain());
?>
--EXPECT--
start 0
start b
wait 0
wait b
first drain: {"0":1,"b":1,"c":"not exclusive"}
has work: true
second drain: {"0":"again","b":"again"}
third drain: []
