<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

require __DIR__ . '/../lib/autoload.php';

// How long single writes take while a cache of 128 MiB is full and making room.
// A million new keys of 100 to 1,000 bytes, after as many to fill it. The worst includes the scheduler's pauses.

const WRITES = 1_000_000;

$stores = Store::loaded(Store::Simple, Store::Apcu, Store::Yac);
$settings = array_map(fn (): array => Settings::forAll(128, 200_000), $stores);
Report::table('microseconds', Isolated::map($settings, function (string $name) use ($stores): array {
    $handle = $stores[$name]->open();
    [$get, $set] = [$stores[$name]->getter($handle), $stores[$name]->setter($handle)];
    mt_srand(1);
    $times = array_fill(0, WRITES, 0);
    for ($i = 0; $i < 2 * WRITES; $i++) {
        [$key, $value] = ["item.$i", str_repeat('x', mt_rand(100, 1000))];
        $before = hrtime(true);
        $set($key, $value);
        $times[$i % WRITES] = (hrtime(true) - $before) / 1e3;
        // Entries that were read are the dearer ones to evict.
        $get('item.' . mt_rand(max(0, $i - 100_000), $i));
    }
    $shares = ['median' => 0.5, 'p99' => 0.99, 'p99.99' => 0.9999, 'worst' => 1.0];
    return array_map(fn (float $share): float => Report::quantile($times, $share), $shares);
}));
