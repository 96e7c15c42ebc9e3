<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// Reads and writes of entries that have a deadline, which cost a look at the clock.
// Best of 7 turns.

const TTL = 3600;

$keys = Loop::keys(64);
$cases = ['int' => [42, 1000], '100 B' => [random_bytes(100), 1000], '10 rows' => [Samples::rows(10), 100]];
$rows = [];
foreach ($cases as $case => [$value, $passes]) {
    $reads = $writes = [];
    foreach (Store::loaded(Store::Light, Store::Simple, Store::Apcu, Store::Yac) as $name => $store) {
        $handle = $store->open();
        $store->fill($handle, $keys, $value, TTL);
        $reads[$name] = new Loop($store->getCode(), $handle);
        $writes[$name] = new Loop($store->setCode(TTL), $handle);
    }
    $rows["get $case"] = Loop::race($reads, $keys, $value, $passes);
    $rows["set $case"] = Loop::race($writes, $keys, $value, $passes);
}
Report::comparison('ns an operation', $rows);
