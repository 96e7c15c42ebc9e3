<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// Shared memory an entry, index included.
// 128 MiB divided by the entries that fit before a write is refused or the first entry is lost. Keys have 16 bytes.

const MEBIBYTES = 128;
const KEY_BYTES = 16;

// The value, its own bytes where that has a meaning, and about how many fit.
$cases = [
    'int' => [42, 8, 1_000_000],
    '16 B' => [str_repeat('x', 16), 16, 1_000_000],
    '100 B' => [str_repeat('x', 100), 100, 500_000],
    '10 rows' => [Samples::rows(10), null, 20_000],
    '1000 rows' => [Samples::rows(1000), null, 4096],
];
$settings = array_map(fn (array $case): array => Settings::forAll(MEBIBYTES, $case[2]), $cases);
Report::table('bytes', Isolated::map($settings, function (string $case) use ($cases): array {
    [$value, $payload] = $cases[$case];
    $key = fn (int $i): string => str_pad("$i", KEY_BYTES, '0', STR_PAD_LEFT);
    $cells = [];
    foreach ([Store::Light, Store::Apcu] as $store) {
        [$get, $set] = [$store->getter(null), $store->setter(null)];
        $set('first', true);
        for ($count = 0; $set($key($count), $value) && $get('first');) {
            $count++;
        }
        $cells[$store->value] = (float) (MEBIBYTES << 20) / $count;
        $cells["$store->value overhead"] = $payload === null ? '' : $cells[$store->value] - KEY_BYTES - $payload;
    }
    return $cells + ['share of APCu' => Report::ratio($cells['LightCache'] / $cells['APCu'])];
}));
