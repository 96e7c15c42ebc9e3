--TEST--
A lease survives eviction and the clearing of a pool
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
$leases->acquire('job', "ann\0");
(new Leases())->acquire('job', '');
$cache = new SimpleCache('app');
array_map(fn (int $i) => $cache->set("key$i", str_repeat('x', 1000)), range(1, 5000));
Show::fact('the pool evicted', Status::get()['evictions'] > 0);
Show::fact('the pool is cleared', $cache->clear());
Show::fact("LightCache's entries", LightCache::getAll());
Show::fact('locks', Status::get()['locks']);
Show::fact('released', $leases->release('job', "ann\0"));
Show::fact('owner', $leases->owner('job'));
Show::fact('forced after that', $leases->forceRelease('job'));
?>
--EXPECT--
the pool evicted: true
the pool is cleared: true
LightCache's entries: []
locks: 2
released: true
owner: null
forced after that: false
