--TEST--
get() counts what every process did, in all and by key space
--INI--
error_log=/dev/null
zm_cache.memory=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$empty = Status::get();
Show::fact('names', array_keys($empty));
Show::fact('memory_total', $empty['memory_total']);
Show::fact('used and free', $empty['memory_used'] + $empty['memory_free']);
Fork::map(3, function (int $i): void {
    LightCache::set("key$i", $i);
    LightCache::get("key$i");
    WorkerCache::get('absent');
    (new SimpleCache("pool$i"))->set('key', 1);
    LightCache::set(str_repeat('k', 65), 1);
});
LightCache::set('brief', 1, 2);
Wait::until(fn () => !LightCache::isset('brief'), 'the entry to expire');
$status = Status::get();
Show::fact('entries, hits, misses, expirations and failed writes', ...array_map(fn ($name) => $status[$name], ['entries', 'hits', 'misses', 'expirations', 'failed_writes']));
Show::fact('LightCache', $status['spaces']['light_cache']);
Show::fact('WorkerCache', $status['spaces']['worker_cache']);
Show::fact('a pool', $status['namespaces']['pool1']);
Show::fact('memory taken, with the record of the last refusal', $status['memory_used'] - $empty['memory_used']);
Show::fact('a key', Status::keys('pools')[2]);
Show::fact('faults in the table', Status::verify());
Show::attempt('another space', fn () => Status::keys('other'));
?>
--EXPECT--
names: ["memory_total","memory_used","memory_free","memory_held_back","memory_images","entries","hits","misses","evictions","expirations","failed_writes","recoveries","locks","processes","max_processes","spaces","namespaces","last_save_time","last_save_error","last_refusal","last_refusal_time","error","warnings"]
memory_total: 4194304
used and free: 4194304
entries, hits, misses, expirations and failed writes: 6 3 3 1 3
LightCache: {"entries":3,"memory":144,"hits":3,"misses":0}
WorkerCache: {"entries":0,"memory":0,"hits":0,"misses":3}
a pool: {"entries":1,"memory":48}
memory taken, with the record of the last refusal: 432
a key: {"key":"key","namespace":"pool2","expires":null,"memory":48}
faults in the table: []
another space: ValueError: ZM\Cache\Status::keys(): Argument #1 ($space) must be one of light_cache, worker_cache, pools, offload, apcu, origin
