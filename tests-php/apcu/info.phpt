--TEST--
The figures have APCu's shape, and clearing restarts them and touches nothing else
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$counters = fn (): array => array_values(array_slice(apcu_cache_info(true), 2, 4));
$cache = new SimpleCache();
$cache->set('key', 'pool');
LightCache::set('key', 'light');
apcu_store('key', 'apcu', 100);
apcu_add('key', 'refused');
apcu_store('key', 'again', 100);
Fork::map(2, fn () => [apcu_inc('n'), apcu_fetch('key'), apcu_exists('absent'), apcu_key_info('key')]);
$info = apcu_cache_info();
Show::values($counters(), array_map(get_debug_type(...), $info));
Show::values(array_map(get_debug_type(...), $info['cache_list'][0]), array_sum($info['slot_distribution']));
Show::values(array_sum(array_column($info['cache_list'], 'mem_size')) == $info['mem_size'], $info['start_time'] <= time(), $info['start_time'] > time() - 600);
$memory = apcu_sma_info();
Show::values($memory['num_seg'], $memory['seg_size'], $memory['avail_mem'] == $memory['block_lists'][0][0]['size'], count(apcu_sma_info(true)));

Show::values(apcu_clear_cache(), $counters(), apcu_cache_info(true)['start_time'] >= $info['start_time']);
Show::values(apcu_fetch('key'), $counters(), $cache->get('key'), LightCache::get('key'), Status::verify());
?>
--EXPECT--
[2.0,2.0,3.0,2] {"num_slots":"int","ttl":"int","num_hits":"float","num_misses":"float","num_inserts":"float","num_entries":"int","cleanups":"int","defragmentations":"int","expunges":"int","start_time":"int","mem_size":"float","memory_type":"string","cache_list":"array","deleted_list":"array","slot_distribution":"array"}
{"info":"string","ttl":"int","num_hits":"float","mtime":"int","creation_time":"int","deletion_time":"int","access_time":"int","ref_count":"int","mem_size":"int"} 2
true true true
1 4194304.0 true 3
true [0.0,0.0,0.0,0] true
false [0.0,1.0,0.0,0] "pool" "light" []
