<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Generator;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// The first read of a value that has just been written.
// In the CLI, the median of 50 turns of 10 values. Under FPM, of 200 requests that read nothing else, each after a
// request that wrote the value, so that the processor's caches are cold.

const TURNS = 50;
const VALUES_A_TURN = 10;
const REQUESTS = 200;

$shapes = [Shape::Text, Shape::Rows10, Shape::Rows1000, Shape::OneObject, Shape::Objects20, Shape::Mapping];

$measure = function (string $title): Generator {
    $shape = Shape::from($title);
    $fetch = $shape->timedFetch();
    foreach (array_chunk(range(1, TURNS * VALUES_A_TURN), VALUES_A_TURN) as $ids) {
        foreach ($ids as $slot => $id) {
            apcu_store("item.$slot", $shape->make($id));
        }
        $nanoseconds = 0;
        foreach ($ids as $slot => $id) {
            $nanoseconds += $fetch("item.$slot", $id);
        }
        $shape->check(apcu_fetch('item.0'), $ids[0]);
        yield $nanoseconds / VALUES_A_TURN / 1e3;
    }
};
$rows = [];
foreach (Turns::medians(array_column($shapes, 'value'), Side::settings(128, 4096), $measure) as $title => $times) {
    $rows["CLI, $title"] = $times;
}

$servers = array_map(fn (array $ini): Fpm => new Fpm($ini, workers: 1), Side::settings(128, 4096, Php::opcache()));
foreach ($shapes as $shape) {
    $code = (new Workload('read', $shape, stored: 1, used: 1))->page(Store::Apcu);
    $pages = array_map(fn (Fpm $fpm): string => $fpm->page($code), $servers);
    $samples = [];
    for ($request = 0; $request < REQUESTS; $request++) {
        foreach ($servers as $side => $fpm) {
            $fpm->get($pages[$side], ['all' => 'write']);
            $samples[$side][] = $fpm->get($pages[$side]) / 1e3;
        }
    }
    foreach ($servers as $side => $fpm) {
        $fpm->get($pages[$side], ['all' => 'check']);
        $rows["FPM, $shape->value"][$side] = Report::median($samples[$side]);
    }
}
Report::table('microseconds', Score::rows($rows));
