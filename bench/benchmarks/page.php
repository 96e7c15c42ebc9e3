<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// A page that reads a 1,000-row table and 50 small keys and bumps a counter, through nginx, FPM and wrk.
// 4 workers, 16 connections, the best of 3 turns of 3 seconds. The ceiling is the same page with its data as constants.

$fpm = new Fpm(Settings::forFpm(), workers: 4);
$nginx = new Nginx($fpm);
$small = array_fill_keys(Loop::keys(50), str_repeat('x', 40));
$entries = var_export(['routes' => Samples::rows(1000)] + $small, true);
$keys = var_export(array_keys($small), true);

$page = fn (string $start, string $get, string $count): string => $fpm->page("$start
    \$key = 'routes'; \$routes = $get; \$bytes = 0;
    foreach ($keys as \$key) { \$bytes += strlen($get); }
    \$key = 'visits'; $count;
    echo \$bytes === 2000 ? \$routes['route_500']['path'] : throw new Exception('a miss');");
$pages = ['no cache (ceiling)' => $page("\$entries = $entries;", '$entries[$key]', '')];
foreach (Store::loaded(Store::Light, Store::Apcu, Store::Yac) as $name => $store) {
    $start = "\$handle = {$store->openCode()};";
    $fpm->get($fpm->page("$start foreach ($entries as \$key => \$value) { {$store->setCode()}; }"));
    $pages[$name] = $page($start, $store->getCode(), match ($store) {
        Store::Light => '\ZM\Store\LightCache::increment($key)',
        Store::Apcu => 'apcu_inc($key)',
        Store::Yac => '$handle->set($key, $handle->get($key) + 1)',
    });
}

$best = [];
for ($turn = 0; $turn < 3; $turn++) {
    foreach ($pages as $name => $script) {
        $run = $nginx->load($script, connections: 16, seconds: 3);
        $best[$name] = $run['rate'] > ($best[$name]['rate'] ?? 0) ? $run : $best[$name];
    }
}
Report::table('page', array_map(fn (array $run): array => [
    'requests a second' => $run['rate'],
    'p99, ms' => $run['p99'],
    'vs APCu' => Report::ratio($run['rate'] / $best['APCu']['rate']),
], $best));
