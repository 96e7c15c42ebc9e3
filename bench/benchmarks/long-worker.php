<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// A process whose request never ends, as under Swoole or RoadRunner, reads one array again and again.
// The median of 9 versions of the array, with a memory_limit of 256M.

$stores = Store::loaded(Store::Simple, Store::Apcu);
$rows = [];
ini_set('memory_limit', '256M');
foreach ([10, 1000, 50_000] as $count) {
    $times = [];
    foreach (range(1, 9) as $version) {
        foreach ($stores as $name => $store) {
            $store->setter($store->open())('rows', Samples::rows($count) + ['version' => $version]);
            $loop = new Loop($store->getCode(), $store->open());
            $times["$name, first read"][] = $loop->time(['rows'], null) / 1e3;
            $loop->time(['rows'], null, passes: 5);
            $times["$name, later"][] = $loop->time(['rows'], null, passes: 5) / 1e3;
        }
    }
    $row = array_map(fn (array $samples): float => Report::quantile($samples, 0.5), $times);
    $row['later, vs APCu'] = Report::ratio($row['APCu, later'] / $row['SimpleCache, later']);
    $rows[number_format($count) . ' rows'] = $row;
}
Report::table('microseconds', $rows);
