--TEST--
Threads of one process wait for the one that computes a value
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(Php::opcache(), processes: 1, threads: 4);
$url = $apache->page($apache->requiring('Steps') . <<<'PHP'
    $manager = new Aol\Offload\OffloadManager(null, null, ['single_flight' => true, 'background_timeout' => 60]);
    Steps::meet('start', 4);
    echo $manager->fetch('key', function () {
        usleep(300_000);
        return 'run ' . ZM\Store\LightCache::increment('runs');
    }, ['ttl_fresh' => 600])->getData();
    PHP);
Show::values(Fork::map(4, fn () => file_get_contents($url)), $apache->stop(), $apache->faults());
?>
--EXPECT--
["run 1","run 1","run 1","run 1"] 0 []
