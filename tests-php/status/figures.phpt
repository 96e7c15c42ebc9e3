--TEST--
get() counts what every process did, in all and by key space
--INI--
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
Show::values(array_keys($empty), $empty['memory_total'], $empty['memory_used'] + $empty['memory_free']);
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
Show::values(...array_map(fn ($name) => $status[$name], ['entries', 'hits', 'misses', 'expirations', 'failed_writes']));
Show::values($status['spaces']['light_cache'], $status['spaces']['worker_cache'], $status['namespaces']['pool1']);
Show::values($status['memory_used'] - $empty['memory_used'], Status::keys('pools')[2], Status::verify());
Show::outcome(fn () => Status::keys('other'));
?>
--EXPECT--
["memory_total","memory_used","memory_free","memory_held_back","memory_images","entries","hits","misses","evictions","expirations","failed_writes","recoveries","locks","processes","max_processes","spaces","namespaces","last_save_time","last_save_error","error","warnings"] 4194304 4194304
6 3 3 1 3
{"entries":3,"memory":144,"hits":3,"misses":0} {"entries":0,"memory":0,"hits":0,"misses":3} {"entries":1,"memory":48}
288 {"key":"key","namespace":"pool2","expires":null,"memory":48} []
ValueError: ZM\Cache\Status::keys(): Argument #1 ($space) must be one of light_cache, worker_cache, pools, offload, apcu, origin
