<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

require __DIR__ . '/../lib/autoload.php';

// Many keys in random order, so that neither a memo nor the CPU's caches help.
// Values of 100 bytes, best of 3 turns. Yac is left out: it drops entries, and a miss is cheaper than a hit.

$settings = [200_000 => Settings::forAll(256, 200_000), 2_000_000 => Settings::forAll(1024, 2_000_000)];
$results = Isolated::map($settings, function (int $count): array {
    [$keys, $value] = [Loop::shuffledKeys($count), random_bytes(100)];
    $reads = $writes = [];
    foreach (Store::loaded(Store::Light, Store::Apcu, Store::Swoole) as $name => $store) {
        $handle = $store->open($count, valueBytes: 128);
        $store->fill($handle, Loop::keys($count), $value);
        $reads[$name] = new Loop($store->getCode(), $handle);
        $writes[$name] = new Loop($store->setCode(), $handle);
    }
    $title = number_format($count) . ' keys';
    return [
        "get, $title" => Loop::race($reads, $keys, $value, passes: 1, turns: 3),
        "set, $title" => Loop::race($writes, $keys, $value, passes: 1, turns: 3),
    ];
});
Report::comparison('ns an operation', array_merge(...$results));
