--TEST--
Tasks and destructors may use the manager; what they queue stays queued
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['background_timeout' => 3600]);
Show::values($manager->fetch('k', fn () => $manager->fetch('k', fn () => 'inner')->getData() . ' outer')->getData());

foreach ([0, 'b'] as $key) {
    $manager->queue($key, function () use ($manager, $key) {
        echo "start $key\n";
        $manager->queue($key, fn () => 'again');
        return new OffloadDeferred(fn () => print "wait $key\n");
    });
}
$manager->queue('c', fn () => 'not exclusive', ['exclusive' => false]);
Show::values($manager->drain(), $manager->hasWork(), $manager->drain(), $manager->drain());

$manager->queue('outer', fn () => $manager->queue('inner', fn () => 'nested') ?? $manager->drain());
Show::values($manager->drain());

$witness = new class ($manager) {
    public function __construct(private $manager)
    {
    }

    public function __destruct()
    {
        $this->manager->queue('destructor', fn () => 'queued');
    }
};
$manager->queue('replaced', fn () => $witness);
unset($witness);
$manager->queue('replaced', fn () => 'second');
Show::values($manager->drain());
?>
--EXPECT--
"inner outer"
start 0
start b
wait 0
wait b
{"0":1,"b":1,"c":"not exclusive"} true {"0":"again","b":"again"} []
{"outer":{"inner":"nested"}}
{"replaced":"second","destructor":"queued"}
