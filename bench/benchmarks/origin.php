<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// A pool over a Redis origin against Redis::get() with unserialize(), and against a local pool.
// Redis on loopback, phpredis with persistent connections, maxLag 0.1, PHP-FPM. A request makes its client or pool,
// uses 200 keys once each, and times that itself. The best of 5 turns; a turn of reads is the mean of 300 requests
// (20 for Redis), so that confirming the copies counts. Then three masters are read from for 3 seconds while nothing
// changes, and Redis counts its commands, those that a script calls too.

$redis = new RedisNode();
$ini = Settings::forFpm();
$ini['extension'] = [...(array) ($ini['extension'] ?? []), 'igbinary', 'redis'];
$machines = array_map(fn (): Fpm => new Fpm($ini, workers: 2), range(1, 3));

$connect = "\$connect = function () { \$r = new Redis(); \$r->pconnect('127.0.0.1', $redis->port); return \$r; };";
$ofPool = ['$handle->get($key)', '$handle->set($key, $value)'];
$ways = [
    'Redis' => ['$connect()', 'unserialize($handle->get($key))', '$handle->set($key, serialize($value))'],
    'origin' => ['new ZM\Cache\SimpleCache("bench", origin: new ZM\Cache\RedisOrigin($connect))', ...$ofPool],
    'local pool' => ['new ZM\Cache\SimpleCache("bench")', ...$ofPool],
];
$page = fn (Fpm $fpm, string $open, string $step, mixed $value): string => $fpm->page(sprintf(
    '%s $keys = %s; $value = %s;
    $start = hrtime(true); $handle = %s; foreach ($keys as $key) { $result = %s; } $time = hrtime(true) - $start;
    echo $result === true || $result == $value ? $time : throw new Exception("a miss");',
    $connect,
    var_export(Loop::keys(200), true),
    var_export($value, true),
    $open,
    $step,
));
$race = function (array $pages, int $requests) use ($machines): array {
    $best = array_fill_keys(array_keys($pages), INF);
    for ($turn = 0; $turn < 5; $turn++) {
        foreach ($pages as $name => $script) {
            $count = $name === 'Redis' ? min($requests, 20) : $requests;
            $times = array_map(fn (): int => json_decode($machines[0]->get($script)), range(1, $count));
            $best[$name] = min($best[$name], array_sum($times) / $count / 1000);
        }
    }
    return $best;
};

$cases = [
    'int' => 42,
    '100 B' => str_repeat('x', 100),
    '10 rows' => Samples::rows(10),
    'object' => (object) ['id' => 7, 'name' => 'Ada', 'roles' => ['admin', 'editor']],
];
$reads = $writes = [];
foreach ($cases as $case => $value) {
    $times = $race(array_map(fn (array $way): string => $page($machines[0], $way[0], $way[2], $value), $ways), 5);
    $writes[$case] = array_map(fn (float $time): float => $time / 200, $times)
        + ['origin / Redis' => Report::ratio($times['origin'] / $times['Redis'])];
    $times = $race(array_map(fn (array $way): string => $page($machines[0], $way[0], $way[1], $value), $ways), 300);
    $reads[$case] = $times + ['Redis / origin' => Report::ratio($times['Redis'] / $times['origin'])];
}
Report::table('us to read 200 keys', $reads);
echo "\n";
Report::table('us a write', $writes);

$pages = array_map(fn (Fpm $fpm): string => $page($fpm, $ways['origin'][0], $ofPool[0], end($cases)), $machines);
$readAll = fn (): array => array_map(fn (Fpm $fpm, string $script): string => $fpm->get($script), $machines, $pages);
$readAll();
$askRedis = fn (string $call): mixed
    => json_decode($machines[0]->get($machines[0]->page("$connect echo json_encode(\$connect()->$call);")), true);
$askRedis('rawCommand("CONFIG", "RESETSTAT")');
for ($start = microtime(true), $requests = 0; microtime(true) < $start + 3; $requests += count($machines)) {
    $readAll();
}
$periods = (microtime(true) - $start) / 0.1 * count($machines);
$rows = [];
foreach (array_diff_key($askRedis('info("commandstats")'), ['cmdstat_config|resetstat' => 0]) as $command => $figures) {
    sscanf($figures, 'calls=%d,usec=%d', $calls, $time);
    $name = substr($command, strlen('cmdstat_'));
    $rows[$name] = ['a machine and maxLag' => $calls / $periods, 'us each' => $time / $calls];
}
echo "\n";
Report::table("commands for $requests requests", $rows);
