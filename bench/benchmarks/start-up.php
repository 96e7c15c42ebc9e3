<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// What loading the extension, with default settings, adds to `php -r ''`.
// Median of 300 turns.

$commands = [
    'plain PHP' => Php::options(['zm_cache' => false]),
    'with zm_cache' => Php::options(),
    'with APCu' => Php::options(['zm_cache' => false, 'extension' => Settings::apcu(), 'apc.enable_cli' => 1]),
];
$samples = [];
for ($turn = 0; $turn < 300; $turn++) {
    foreach ($commands as $name => $options) {
        $before = hrtime(true);
        proc_close(proc_open([PHP_BINARY, ...$options, '-r', ''], [], $pipes)) === 0 || exit(1);
        $samples[$name][] = (hrtime(true) - $before) / 1e3;
    }
}
$medians = array_map(Report::median(...), $samples);
$cells = fn (float $time): array => ['whole run' => $time, 'added' => $time - $medians['plain PHP']];
Report::table('microseconds', array_map($cells, $medians));
