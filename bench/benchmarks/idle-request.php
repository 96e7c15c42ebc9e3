<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// What the extension adds to an FPM request that does not use it.
// The worker's CPU time for an empty page, median of 40 turns of 250 requests. A second plain FPM shows the noise.

const REQUESTS = 250;

$servers = array_map(fn (array $ini): Fpm => new Fpm($ini + Php::opcache(), workers: 1), [
    'plain PHP' => ['zm_cache' => false],
    'plain PHP again' => ['zm_cache' => false],
    'with zm_cache' => [],
    'with APCu' => ['zm_cache' => false, 'extension' => Settings::apcu()],
]);
$samples = [];
for ($turn = 0; $turn < 40; $turn++) {
    foreach ($servers as $name => $fpm) {
        $page = $fpm->page('');
        $statistics = '/proc/' . $fpm->workerPids()[0] . '/schedstat';
        $before = (int) file_get_contents($statistics);
        for ($i = 0; $i < REQUESTS; $i++) {
            $fpm->get($page);
        }
        $samples[$name][] = ((int) file_get_contents($statistics) - $before) / REQUESTS / 1e3;
    }
}
$medians = array_map(Report::median(...), $samples);
$cells = fn (float $time): array => ['whole request' => $time, 'added' => $time - $medians['plain PHP']];
Report::table('microseconds', array_map($cells, $medians));
