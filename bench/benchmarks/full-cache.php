<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// Web requests on a cache of 32 MiB in front of 100,000 or 400,000 arrays of 10 rows.
// Under FPM, each request reads 200 keys by Zipf 0.9 and writes those that it misses. Every column gets the same
// 4,000 requests, in turns, and the second half counts. The times are medians over the requests.
// zm_cache has room for nearly all of the 100,000; only the 400,000 keep every column full.

const READS = 200;
const TURNS = 200;
const REQUESTS_A_TURN = 20;

$code = sprintf(<<<'PHP'
    require %s;
    require %s;
    $tally = ['hits' => 0, 'reading' => 0, 'writing' => 0];
    mt_srand((int) $_GET['seed']);
    for ($read = 0; $read < %d; $read++) {
        $id = ZM\Cache\Bench\Zipf::draw((int) $_GET['keys']);
        $start = hrtime(true);
        $value = apcu_fetch("item.$id");
        if ($value !== false) {
            %s === $id || throw new Exception('a wrong value');
            $value = null;
            $tally['reading'] += hrtime(true) - $start;
            $tally['hits']++;
            continue;
        }
        $fresh = ZM\Cache\Bench\Shape::Rows10->make($id);
        $start = hrtime(true);
        apcu_store("item.$id", $fresh, 3600);
        $tally['writing'] += hrtime(true) - $start;
    }
    echo json_encode($tally);
    PHP, ...[
    var_export(__DIR__ . '/../lib/Shape.php', true),
    var_export(__DIR__ . '/../lib/Zipf.php', true),
    READS,
    Shape::Rows10->idCode(),
]);

// What each request did, by side, on new servers.
$serve = function (int $keys) use ($code): array {
    $settings = Side::settings(32, 65_536, Php::opcache());
    $servers = array_map(fn (array $ini): Fpm => new Fpm($ini, workers: 4), $settings);
    $pages = array_map(fn (Fpm $fpm): string => $fpm->page($code), $servers);
    $tallies = [];
    foreach (array_chunk(range(1, TURNS * REQUESTS_A_TURN), REQUESTS_A_TURN) as $seeds) {
        foreach ($servers as $side => $fpm) {
            foreach ($seeds as $seed) {
                $text = $fpm->get($pages[$side], ['keys' => $keys, 'seed' => $seed]);
                $tallies[$side][] = json_decode($text, flags: JSON_THROW_ON_ERROR);
            }
        }
    }
    return $tallies;
};
$hit = fn (object $tally): float => $tally->reading / max(1, $tally->hits) / 1e3;
$write = fn (object $tally): float => $tally->writing / max(1, READS - $tally->hits) / 1e3;

$rows = [];
foreach ([100_000, 400_000] as $keys) {
    $title = number_format($keys) . ' arrays';
    $shares = $times = [];
    foreach ($serve($keys) as $side => $tallies) {
        $counted = array_slice($tallies, intdiv(count($tallies), 2));
        $hits = array_sum(array_column($counted, 'hits'));
        $shares["$title: reads that hit, %"][$side] = 100.0 * $hits / READS / count($counted);
        $times["$title: a hit, microseconds"][$side] = Report::median(array_map($hit, $counted));
        $times["$title: a write, microseconds"][$side] = Report::median(array_map($write, $counted));
    }
    $rows += Score::rows($shares, moreIsBetter: true) + Score::rows($times);
}
Report::table('32 MiB', $rows);
