<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

require __DIR__ . '/../lib/autoload.php';

// LightCache's cost as the table grows from 100,000 to 1,000,000 entries.
// The rows over 1,000 keys show the table's own cost. The others add the CPU's cache misses, which grow with any table.

$settings = array_fill_keys([100_000, 300_000, 1_000_000], Settings::forAll(256));
$results = Isolated::map($settings, function (int $count): array {
    [$all, $absent] = [Loop::shuffledKeys($count), Loop::keys(1000, 'absent')];
    $few = array_map(fn (int $i): string => $all[$i], range(0, $count - 1, $count / 1000));
    [$read, $write] = [new Loop(Store::Light->getCode()), new Loop(Store::Light->setCode())];
    $insert = $write->time($all, 42);
    Store::Light->fill(null, $all, 42);
    return ['insert all' => $insert]
        + Loop::race(['get 1,000 keys' => $read, 'set 1,000 keys' => $write], $few, 42, passes: 100)
        + Loop::race(['miss 1,000 keys' => $read], $absent, null, passes: 100)
        + Loop::race(['get all' => $read, 'set all' => $write], $all, 42, passes: 1, turns: 3)
        + ['unset all' => (new Loop('\ZM\Store\LightCache::unset($key)'))->time($all, null)];
});

$rows = [];
foreach (array_keys($results[100_000]) as $case) {
    foreach ($results as $count => $times) {
        $rows[$case][number_format($count) . ' entries'] = $times[$case];
    }
    $rows[$case]['growth'] = Report::ratio($results[1_000_000][$case] / $results[100_000][$case]);
}
Report::table('ns an operation', $rows);
