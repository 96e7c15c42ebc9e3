<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// The first read in a fresh FPM request, where nothing is memoized and the CPU's caches are cold.
// Median of 300 requests. Each figure includes one call of hrtime().

$fpm = new Fpm(Settings::forFpm(), workers: 1);
$stores = Store::loaded(Store::Light, Store::Worker, Store::Simple, Store::Apcu, Store::Yac);
$values = [
    'int' => 42,
    '100 B' => random_bytes(100),
    '16 KiB' => random_bytes(16384),
    '10 rows' => Samples::rows(10),
    '1000 rows' => Samples::rows(1000),
];
$rows = [];
foreach ($values as $case => $value) {
    $pages = $samples = [];
    foreach ($stores as $name => $store) {
        $start = "\$handle = {$store->openCode()}; \$key = 'first.read';";
        $encoded = base64_encode(serialize($value));
        $fpm->get($fpm->page("$start \$value = unserialize(base64_decode('$encoded')); {$store->setCode()};"));
        $pages[$name] = $fpm->page("$start hrtime(true);
            \$before = hrtime(true); \$value = {$store->getCode()}; \$after = hrtime(true);
            echo \$value ? \$after - \$before : throw new Exception('a miss');");
    }
    for ($turn = 0; $turn < 300; $turn++) {
        foreach ($pages as $name => $page) {
            $samples[$name][] = (int) $fpm->get($page);
        }
    }
    $rows["get $case"] = array_map(fn (array $times): float => Report::quantile($times, 0.5), $samples);
}
Report::comparison('ns', $rows);
