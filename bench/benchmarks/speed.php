<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// Reads and writes of a few keys in a tight CLI loop.
// Best of 7 turns. The ratios say how many times faster LightCache is.

$stores = Store::loaded(...Store::cases());
$handles = array_map(fn (Store $store): ?object => $store->open(), $stores);
$reads = $writes = [];
foreach ($stores as $name => $store) {
    $reads[$name] = new Loop($store->getCode(), $handles[$name]);
    $writes[$name] = new Loop($store->setCode(), $handles[$name]);
}

$measure = function (array $loops, mixed $value, int $keys, int $passes, int $processes = 1) use ($stores, $handles) {
    foreach ($stores as $name => $store) {
        $store->fill($handles[$name], Loop::keys($keys), $value);
    }
    return Loop::race($loops, Loop::keys($keys), $value, $passes, $processes);
};
$rows = [
    'get int' => $measure($reads, 42, keys: 256, passes: 400),
    'get 100 B' => $measure($reads, random_bytes(100), keys: 256, passes: 400),
    'get 16 KiB' => $measure($reads, random_bytes(16384), keys: 64, passes: 200),
    'get 10 rows' => $measure($reads, Samples::rows(10), keys: 64, passes: 100),
    'get 1000 rows' => $measure($reads, Samples::rows(1000), keys: 2, passes: 50),
    'get miss' => Loop::race($reads, Loop::keys(256, 'absent'), null, passes: 400),
    'set int' => $measure($writes, 42, keys: 256, passes: 200),
    'set 100 B' => $measure($writes, random_bytes(100), keys: 256, passes: 200),
    'set 10 rows' => $measure($writes, Samples::rows(10), keys: 64, passes: 100),
    'get hot key, 2 processes' => $measure($reads, 42, keys: 1, passes: 1_000_000, processes: 2),
    'set 100 B, 2 processes' => $measure($writes, random_bytes(100), keys: 256, passes: 1000, processes: 2),
];
Report::comparison('ns an operation', $rows);
