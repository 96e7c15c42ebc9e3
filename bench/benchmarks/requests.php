<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// The time that a whole PHP-FPM request spends in the cache. It builds each key as it goes, and uses it once.
// Each column has an FPM master of its own, with 4 workers. They take turns. The median of 200 requests, on values
// that have been read often. SimpleCache is zm_cache's own class; the other columns call apcu_*().

const WARM_UP_TURNS = 2;
const TURNS = 10;
const REQUESTS_A_TURN = 20;

$workloads = [
    'read 200 of 50,000 strings' => new Workload('read', Shape::Text, 50_000, 200),
    'the same in one batch' => new Workload('batch', Shape::Text, 50_000, 200),
    'read 30 arrays of 10 rows' => new Workload('read', Shape::Rows10, 1000, 30),
    'read 500 arrays of 10 rows' => new Workload('read', Shape::Rows10, 1000, 500),
    'read 4 arrays of 1,000 rows' => new Workload('read', Shape::Rows1000, 16, 4),
    'read 30 ORM mappings' => new Workload('read', Shape::Mapping, 200, 30),
    'read a list of 500 objects' => new Workload('read', Shape::Objects500, 16, 1),
    'read 10 lists of 20 dated objects' => new Workload('read', Shape::UtcDates, 200, 10),
    'read 1,000 rows in one object' => new Workload('read', Shape::WrappedRows, 16, 1),
    'read one small object' => new Workload('read', Shape::OneObject, 200, 1),
    'write 50 strings' => new Workload('write', Shape::Text, 50_000, 50),
    'write 10 arrays of 10 rows' => new Workload('write', Shape::Rows10, 1000, 10),
    'write 5 ORM mappings' => new Workload('write', Shape::Mapping, 200, 5),
    'write 600 plugin definitions' => new Workload('write', Shape::Plugins, 8, 1),
    'write 5 lists of 20 local dates' => new Workload('write', Shape::LocalDates, 200, 5),
];
$settings = Side::settings(256, 200_000, Php::opcache());
$settings = [Store::Simple->value => $settings[Side::Ours->value]] + $settings;
$servers = array_map(fn (array $ini): Fpm => new Fpm($ini, workers: 4), $settings);

$rows = [];
foreach ($workloads as $title => $workload) {
    $pages = $samples = [];
    foreach ($servers as $side => $fpm) {
        $pages[$side] = $fpm->page($workload->page($side === Store::Simple->value ? Store::Simple : Store::Apcu));
        $fpm->get($pages[$side], ['all' => 'write']);
        if ($workload->action !== 'write') {
            Hot::read($fpm->get(...), $pages[$side], ['all' => 'read']);
        }
    }
    for ($turn = 0; $turn < WARM_UP_TURNS + TURNS; $turn++) {
        foreach ($servers as $side => $fpm) {
            for ($request = 0; $request < REQUESTS_A_TURN; $request++) {
                $samples[$side][] = $fpm->get($pages[$side]) / 1e3;
            }
        }
    }
    foreach ($servers as $side => $fpm) {
        $fpm->get($pages[$side], ['all' => 'check']);
        $rows[$title][$side] = Report::median(array_slice($samples[$side], WARM_UP_TURNS * REQUESTS_A_TURN));
    }
}
Report::table('microseconds', Score::rows($rows));
