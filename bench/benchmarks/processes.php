<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fork;

require __DIR__ . '/../lib/autoload.php';

// Throughput of 2, 16 and 64 processes that share 1,000 keys of 100 bytes, with 10% writes.
// All processes together, over one second, best of 3 turns.

[$keys, $value] = [Loop::shuffledKeys(1000), random_bytes(100)];
$loops = [];
foreach (Store::loaded(Store::Light, Store::Apcu, Store::Yac, Store::Swoole) as $name => $store) {
    $handle = $store->open(valueBytes: 128);
    $store->fill($handle, $keys, $value);
    $loops[$name] = new Loop("\\mt_rand(0, 9) ? {$store->getCode()} : {$store->setCode()}", $handle);
}

$throughput = function (Loop $loop, int $processes) use ($keys, $value): float {
    $start = microtime(true) + 0.005 * $processes + 0.05;
    $work = function (int $index) use ($loop, $keys, $value, $start): array {
        mt_srand($index);
        shuffle($keys);
        usleep((int) max(0, ($start - microtime(true)) * 1e6));
        for ($operations = 0; ($elapsed = microtime(true) - $start) < 1; $operations += count($keys)) {
            $loop->time($keys, $value);
        }
        // Exiting would take the CPU from those that are still being timed.
        usleep(100_000);
        return [$operations, $elapsed];
    };
    $results = Fork::map($processes, $work);
    return array_sum(array_column($results, 0)) / max(array_column($results, 1)) / 1e6;
};

$rows = [];
foreach ([2, 16, 64] as $processes) {
    $best = array_fill_keys(array_keys($loops), 0.0);
    for ($turn = 0; $turn < 3; $turn++) {
        foreach ($loops as $name => $loop) {
            $best[$name] = max($best[$name], $throughput($loop, $processes));
        }
    }
    $rows["$processes processes"] = $best + ['vs APCu' => Report::ratio($best['LightCache'] / $best['APCu'])];
}
Report::table('million operations a second', $rows);
