--TEST--
A counter is exact under a lease
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
Fork::map(4, function (int $worker) use ($leases): void {
    for ($i = 0; $i < 300; $i++) {
        Wait::until(fn () => $leases->acquire('count', "$worker"), 'the lease');
        LightCache::set('count', LightCache::get('count') + 1);
        $leases->release('count', "$worker");
    }
});
Show::fact('count', LightCache::get('count'));
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
count: 1200
faults in the table: []
