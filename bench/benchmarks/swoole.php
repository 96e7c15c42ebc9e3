<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

require __DIR__ . '/../lib/autoload.php';

// A Swoole HTTP server with 4 workers, whose every request reads 50 of 20,000 arrays of 10 rows by Zipf 0.9.
// Loaded by wrk with 32 connections on loopback. The median of 5 turns of a second, after 2 seconds to warm up.
// Swoole Table holds the arrays serialized by igbinary, the faster serializer for them.

const TURNS = 5;

if (!getenv('SWOOLE_SO')) {
    exit("Skipped: SWOOLE_SO is not set.\n");
}
$settings = Side::settings(256, 2 * SwooleServer::KEYS, ['extension' => [getenv('SWOOLE_SO')]]);
$servers = array_map(fn (array $ini): SwooleServer => new SwooleServer($ini), $settings);
$servers[Store::Swoole->value] = new SwooleServer($settings[Side::Igbinary->value], table: true);

foreach ($servers as $server) {
    $server->requestsASecond(seconds: 2);
}
$samples = [];
for ($turn = 0; $turn < TURNS; $turn++) {
    foreach ($servers as $side => $server) {
        $samples[$side][] = $server->requestsASecond(seconds: 1);
    }
}
$rates = array_map(Report::median(...), $samples);
$rows = Score::rows(['requests a second' => $rates], moreIsBetter: true);
$rows['requests a second']['vs Swoole Table'] = Report::ratio($rates[Side::Ours->value] / $rates[Store::Swoole->value]);
Report::table('Swoole', $rows);
