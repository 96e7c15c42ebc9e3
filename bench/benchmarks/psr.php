<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Symfony\Component\Cache\Adapter\ApcuAdapter;
use ZM\Cache\CachePool;
use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// The PSR-6 pool against Symfony's ApcuAdapter, and PSR-16 against a bare apcu_fetch().
// Best of 7 turns. save() is timed on items that were fetched beforehand.

require 'Symfony/Component/Cache/autoload.php';

$keys = Loop::keys(64);
$rows = [];
foreach (['int' => 42, '100 B' => random_bytes(100), '10 rows' => Samples::rows(10)] as $case => $value) {
    $reads = $writes = $bare = [];
    foreach (['zm_cache' => new CachePool('pool'), 'APCu' => new ApcuAdapter('pool')] as $name => $pool) {
        $items = [];
        foreach ($keys as $key) {
            $pool->save($items[$key] = $pool->getItem($key)->set($value));
            $pool->getItem($key)->get() === $value || throw new \RuntimeException("$name lost $key");
        }
        $reads[$name] = new Loop('$handle->getItem($key)->get()', $pool);
        $writes[$name] = new Loop('$handle[0]->save($handle[1][$key])', [$pool, $items]);
    }
    foreach (['zm_cache' => Store::Simple, 'APCu' => Store::Apcu] as $name => $store) {
        $store->fill($store->open(), $keys, $value);
        $bare[$name] = new Loop($store->getCode(), $store->open());
    }
    foreach (['getItem()->get()' => $reads, 'save()' => $writes, 'SimpleCache::get()' => $bare] as $call => $loops) {
        $times = Loop::race($loops, $keys, $value, passes: 200);
        $rows["$call, $case"] = $times + ['ratio' => Report::ratio($times['APCu'] / $times['zm_cache'])];
    }
}
ksort($rows);
Report::table('ns an operation', $rows);
