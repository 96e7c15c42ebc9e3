<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// The time that a whole PHP-FPM request spends in the cache. It builds each key as it goes, and uses it once.
// Each column has an FPM master of its own, with 4 workers. They take turns. The median of 300 requests.

const WARM_UP_TURNS = 4;
const TURNS = 10;
const REQUESTS_A_TURN = 30;

$apcu = fn (string $serializer): array => [Store::Apcu, [
    'zm_cache' => false,
    'extension' => [Settings::apcu(), 'igbinary'],
    'apc.serializer' => $serializer,
]];
$sides = [
    'SimpleCache' => [Store::Simple, ['extension' => []]],
    'apcu_*() on zm_cache' => [Store::Apcu, ['extension' => [], 'zm_cache.apcu' => 1]],
    'APCu, php' => $apcu('php'),
    'APCu, default' => $apcu('default'),
    'APCu, igbinary' => $apcu('igbinary'),
];
$common = Settings::forAll(entries: 131_072) + Php::opcache();
$servers = array_map(fn (array $side): Fpm => new Fpm($side[1] + $common, workers: 4), $sides);

$rows = [];
foreach (array_keys(Workload::all()) as $workload) {
    $pages = $samples = [];
    foreach ($servers as $name => $fpm) {
        $fpm->get($pages[$name] = $fpm->page(Workload::page($workload, $sides[$name][0])), ['fill' => 1]);
    }
    for ($turn = 0; $turn < WARM_UP_TURNS + TURNS; $turn++) {
        foreach ($servers as $name => $fpm) {
            for ($request = 0; $request < REQUESTS_A_TURN; $request++) {
                $samples[$name][] = (int) $fpm->get($pages[$name]) / 1e3;
            }
        }
    }
    $counted = fn (array $times): float => Report::quantile(array_slice($times, WARM_UP_TURNS * REQUESTS_A_TURN), 0.5);
    $times = array_map($counted, $samples);
    $fastestApcu = min(array_slice($times, 2));
    $rows[$workload] = $times + ['vs fastest APCu' => Report::ratio($fastestApcu / $times['SimpleCache'])];
}
Report::table('microseconds', $rows);
