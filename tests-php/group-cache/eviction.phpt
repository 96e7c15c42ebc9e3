--TEST--
In a table that evicts, GroupCache gives the last value or none
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

mt_srand(1);
$cache = new GroupCache('app');
$model = [];
$stale = $hits = 0;
for ($step = 0; $step < 30_000; $step++) {
    // Many groups, so that their tokens are evicted too.
    $group = 'group ' . mt_rand(0, mt_rand(0, 2000));
    $key = (string) mt_rand(0, 2);
    $read = $cache->get($group, $key);
    $hits += (int) ($read !== null);
    $stale += (int) ($read !== null && $read !== ($model[$group][$key] ?? null));
    if (mt_rand(0, 9) === 0) {
        $cache->clearGroup($group);
        unset($model[$group]);
    } else {
        $cache->set($group, $key, $model[$group][$key] = str_repeat('x', 1000) . $step);
    }
}
echo 'stale reads, has hits, has evicted: ';
Show::values($stale, $hits > 0, Status::counters()['evictions'] > 0);
?>
--EXPECT--
stale reads, has hits, has evicted: 0 true true
