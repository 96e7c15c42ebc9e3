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
Show::fact('hits, misses, inserts and entries', $counters());
Show::fact('types', array_map(get_debug_type(...), $info));
Show::fact('types of an entry', array_map(get_debug_type(...), $info['cache_list'][0]));
Show::fact('entries by slot', array_sum($info['slot_distribution']));
Show::fact('sizes add up', array_sum(array_column($info['cache_list'], 'mem_size')) == $info['mem_size']);
Show::fact('start_time is recent', $info['start_time'] <= time(), $info['start_time'] > time() - 600);
$memory = apcu_sma_info();
Show::fact('segments', $memory['num_seg']);
Show::fact('their size', $memory['seg_size']);
Show::fact("avail_mem is the block's size", $memory['avail_mem'] == $memory['block_lists'][0][0]['size']);
Show::fact('limited figures', count(apcu_sma_info(true)));

Show::fact('cleared', apcu_clear_cache());
Show::fact('counters', $counters());
Show::fact('start_time has not gone back', apcu_cache_info(true)['start_time'] >= $info['start_time']);
Show::fact('the key', apcu_fetch('key'));
Show::fact('counters', $counters());
Show::fact("a pool's key", $cache->get('key'));
Show::fact("LightCache's key", LightCache::get('key'));
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
hits, misses, inserts and entries: [2.0,2.0,3.0,2]
types: {"num_slots":"int","ttl":"int","num_hits":"float","num_misses":"float","num_inserts":"float","num_entries":"int","cleanups":"int","defragmentations":"int","expunges":"int","start_time":"int","mem_size":"float","memory_type":"string","cache_list":"array","deleted_list":"array","slot_distribution":"array"}
types of an entry: {"info":"string","ttl":"int","num_hits":"float","mtime":"int","creation_time":"int","deletion_time":"int","access_time":"int","ref_count":"int","mem_size":"int"}
entries by slot: 2
sizes add up: true
start_time is recent: true true
segments: 1
their size: 4194304.0
avail_mem is the block's size: true
limited figures: 3
cleared: true
counters: [0.0,0.0,0.0,0]
start_time has not gone back: true
the key: false
counters: [0.0,1.0,0.0,0]
a pool's key: "pool"
LightCache's key: "light"
faults in the table: []
