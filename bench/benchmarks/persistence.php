<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\TempDir;
use ZM\Store\LightCache;

require __DIR__ . '/../lib/autoload.php';

// Saving 100,000 persistent keys, each a small array, and loading them in a new process.
// One run each. The save includes syncing the file to disk.

const KEYS = 100_000;

$path = getenv('ZM_CACHE_BENCH_FILE') ?: TempDir::create() . '/cache.json';
putenv("ZM_CACHE_BENCH_FILE=$path");
$value = fn (int $i): array => ['name' => "User $i", 'points' => $i, 'badges' => ['early', 'daily']];

$settings = ['save' => Settings::forAll(256), 'load' => Settings::forAll(256)];
Report::table('step', Isolated::map($settings, function (string $step) use ($path, $value): array {
    $work = fn (): bool => LightCache::init(['persistence_path' => $path, 'auto_save_interval' => 0]);
    if ($step === 'save') {
        $work();
        foreach (Loop::keys(KEYS) as $i => $key) {
            LightCache::set($key, $value($i), -2);
        }
        $work = LightCache::savePersistence(...);
    }
    $before = hrtime(true);
    $work() || throw new \RuntimeException(LightCache::$last_error);
    $elapsed = hrtime(true) - $before;
    foreach (Loop::keys(KEYS) as $i => $key) {
        LightCache::get($key) === $value($i) || throw new \RuntimeException("$key is wrong after the $step");
    }
    return ['ms' => $elapsed / 1e6, 'file, MiB' => filesize($path) / (1 << 20)];
}));
