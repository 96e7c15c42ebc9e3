<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../lib/autoload.php';

// The CPU time that PHP, MariaDB and Redis spend on a warm WordPress page, as a share of the first row's.
// A site of 20 posts. Each row has three FPM masters, and they take turns. The median of 90 turns.
// WORDPRESS_DIR names another WordPress than Debian's. REDIS_DROP_IN and APCU_DROP_IN name object-cache.php files
// to compare with.

$obstacle = Site::obstacle('redis');
if ($obstacle !== null) {
    exit("Skipped: $obstacle.\n");
}
$site = new Site(posts: 20);
$redis = new RedisServer();
$without = ['zm_cache' => false];
$setUps = [];
if (getenv('REDIS_DROP_IN')) {
    $address = ['WP_REDIS_SCHEME' => 'unix', 'WP_REDIS_PATH' => $redis->socket];
    $setUps['the Redis drop-in'] = fn () => $site->machine($address, $without, getenv('REDIS_DROP_IN'), workers: 1);
}
$setUps['no drop-in'] = fn () => $site->machine([], $without, null, workers: 1);
if (getenv('APCU_DROP_IN')) {
    $apcu = $without + ['extension' => [...Site::extensions(), Settings::apcu()], 'apc.shm_size' => '128M'];
    $setUps['an APCu drop-in, on APCu'] = fn () => $site->machine([], $apcu, getenv('APCU_DROP_IN'), workers: 1);
}
$table = fn (): array => ['zm_cache.shm_path' => TempDir::create('/dev/shm') . '/table'];
$setUps['zm_cache'] = fn () => $site->machine([], $table(), workers: 1);
$setUps['zm_cache with Redis'] = fn () => $site->machine(['ZM_CACHE_REDIS' => $redis->socket], $table(), workers: 1);

$cost = new PageCost([$site->database->pid(), $redis->pid()]);
foreach ($setUps as $name => $make) {
    for ($master = 0; $master < PageCost::MASTERS; $master++) {
        $machine = $make();
        $cost->add($name, $machine->fpm(), fn (string $page): string => $machine->page(Site::PAGES[$page]));
    }
}
$cost->report(array_keys(Site::PAGES));
