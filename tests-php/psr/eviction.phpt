--TEST--
A full cache evicts a little at a time, keeps its hot set and all state, and still takes large values
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$count = fn (callable $has, int $keys): int => count(array_filter(range(0, $keys - 1), $has));
for ($i = 0; $i < 1000; $i++) {
    $cache->set("hot$i", $i);
    $cache->getMultiple(["hot$i", "hot$i", "hot$i"]);
}
for ($i = 0; $i < 600_000; $i++) {
    $cache->set("scan$i", $i) || print("refused\n");
    $i % 300 === 0 && WorkerCache::set(intdiv($i, 300), ['row' => intdiv($i, 300)]);
}
$entries = Status::get()['entries'];
Show::fact('hot keys outlast evictions', $count(fn (int $i) => $cache->has("hot$i"), 1000) > 950, Status::get()['evictions'] > 0);
$large = random_bytes(1 << 20);
Show::fact('large values fit', $cache->set('large', $large), $cache->get('large') === $large, WorkerCache::set('large', $large));
Show::fact('state that is left', $count(fn (int $i) => WorkerCache::get($i) === ['row' => $i], 2000));
Show::fact('most entries are left, and faults', Status::get()['entries'] > 0.8 * $entries, Status::verify());
?>
--EXPECT--
hot keys outlast evictions: true true
large values fit: true true true
state that is left: 2000
most entries are left, and faults: true []
