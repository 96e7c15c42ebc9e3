<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Generator;

require __DIR__ . '/../lib/autoload.php';

// A read in a worker whose request never ends, as under Swoole, RoadRunner or FrankenPHP.
// One CLI process a column, with 256 MiB of cache and a memory_limit of 256M. The median of 5 turns, after one to
// warm up. Keys are drawn evenly, or by Zipf 0.9 where some are hotter. Writes are not timed.

const TURNS = 5;

$case = fn (Shape $shape, int $keys, int $reads, bool $zipf = false, bool $rewritten = false): array =>
    [$shape, $keys, $reads, $zipf, $rewritten];
$cases = [
    '500 arrays of 10 rows' => $case(Shape::Rows10, keys: 500, reads: 40_000),
    '20,000 arrays of 10 rows' => $case(Shape::Rows10, keys: 20_000, reads: 40_000),
    'the same, some hotter' => $case(Shape::Rows10, keys: 20_000, reads: 40_000, zipf: true),
    '2,000 arrays of 100 rows' => $case(Shape::Rows100, keys: 2000, reads: 6000),
    '200 arrays of 1,000 rows' => $case(Shape::Rows1000, keys: 200, reads: 800),
    '500 arrays of 100 rows, a write to 2 reads' => $case(Shape::Rows100, keys: 500, reads: 4000, rewritten: true),
    '2,000 lists of 20 objects, some hotter' => $case(Shape::Objects20, keys: 2000, reads: 10_000, zipf: true),
    '200 ORM mappings' => $case(Shape::Mapping, keys: 200, reads: 6000),
];

$measure = function (string $title) use ($cases): Generator {
    [$shape, $keys, $reads, $zipf, $rewritten] = $cases[$title];
    $fetch = $shape->timedFetch();
    $ids = [];
    // Each version has an id of its own, so that a stale value is a wrong one.
    $write = function (int $number) use ($shape, $keys, &$ids): void {
        $ids[$number] = isset($ids[$number]) ? $ids[$number] + $keys : $number;
        apcu_store("item.$number", $shape->make($ids[$number])) || throw new \RuntimeException('a write was refused');
    };
    array_map($write, range(1, $keys));
    mt_srand(1);
    for ($turn = 0; $turn <= TURNS; $turn++) {
        $nanoseconds = 0;
        for ($read = 0; $read < $reads; $read++) {
            if ($rewritten && $read % 2 === 0) {
                $write(mt_rand(1, $keys));
            }
            $number = $zipf ? Zipf::draw($keys) : mt_rand(1, $keys);
            $nanoseconds += $fetch("item.$number", $ids[$number]);
        }
        if ($turn > 0) {
            yield $nanoseconds / $reads / 1e3;
        }
    }
    foreach ($ids as $number => $id) {
        $shape->check(apcu_fetch("item.$number"), $id);
    }
};
Report::table('microseconds', Score::rows(Turns::medians(array_keys($cases), Side::settings(256, 32_768), $measure)));
