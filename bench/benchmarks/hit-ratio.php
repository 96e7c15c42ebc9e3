<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

require __DIR__ . '/../lib/autoload.php';

// The share of reads that hit among strings, beside Yac too, when about a seventh of the data fits.
// Read-through in 32 MiB: 400,000 keys by Zipf 0.9, values of 100 to 1,000 bytes, a million reads after a million.

const KEYS = 400_000;
const READS = 1_000_000;

$stores = Store::loaded(Store::Simple, Store::Apcu, Store::Yac);
$settings = array_map(fn (): array => Settings::forAll(32, 50_000), $stores);
Report::table('store', Isolated::map($settings, function (string $name) use ($stores): array {
    $handle = $stores[$name]->open();
    [$get, $set] = [$stores[$name]->getter($handle), $stores[$name]->setter($handle)];
    mt_srand(1);
    $hits = $wrong = 0;
    for ($read = -READS; $read < READS; $read++) {
        $key = 'item.' . Zipf::draw(KEYS);
        $value = str_pad($key, 100 + crc32($key) % 901);
        $cached = $get($key);
        $hits += (int) ($read >= 0 && $cached === $value);
        $wrong += (int) (is_string($cached) && $cached !== $value);
        $cached === $value || $set($key, $value);
    }
    return ['hit ratio' => number_format($hits / READS, 3), 'wrong values' => $wrong];
}));
