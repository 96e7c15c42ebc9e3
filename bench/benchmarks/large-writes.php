<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;

require __DIR__ . '/../lib/autoload.php';

// Large writes into a cache of 128 MiB that is full of small entries, a tenth of which have been read.
// 20 writes of each size, each table filled anew.

const WRITES = 20;

$cases = ['1 MiB among 26 B' => [1, 26], '4 MiB among 26 B' => [4, 26], '4 MiB among 500 B' => [4, 500]];
$settings = array_map(fn (): array => Settings::forAll(), $cases);
Report::table('milliseconds', Isolated::map($settings, function (string $case) use ($cases): array {
    [$mebibytes, $small] = $cases[$case];
    [$cache, $times, $stored] = [new SimpleCache(), [], 0];
    for ($i = 0; $i < (160 << 20) / ($small + 40); $i++) {
        $cache->set("small.$i", str_repeat('x', $small));
        $i % 10 || $cache->get("small.$i");
    }
    $before = Status::get()['entries'];
    for ($i = 0; $i < WRITES; $i++) {
        [$value, $start] = [str_repeat('y', $mebibytes << 20), hrtime(true)];
        $stored += (int) $cache->set("large.$i", $value);
        $times[] = (hrtime(true) - $start) / 1e6;
    }
    return [
        'stored' => "$stored of " . WRITES,
        'median' => Report::median($times),
        'worst' => Report::quantile($times, 1),
        'entries evicted for each' => intdiv($before - Status::get()['entries'], WRITES),
    ];
}));
