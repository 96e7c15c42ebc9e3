--TEST--
No reader finds one entry gone and another still there while the cache is cleared
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $index): string => "key $index", range(1, 500));
$sightings = Fork::map(2, function (int $role) use ($keys): int {
    for ($round = 1; $role === 0 && $round <= 200; $round++) {
        apcu_store(array_fill_keys($keys, $round));
        LightCache::set('filled', $round);
        $round % 2 === 0 ? apcu_clear_cache() : Status::clear('apcu');
    }
    $survivors = 0;
    $end = time() + 100;
    while ($role === 1 && ($round = LightCache::get('filled')) !== 200 && time() < $end) {
        $isCleared = false;
        foreach ($keys as $key) {
            $isThere = apcu_fetch($key) === $round;
            $survivors += $isCleared && $isThere;
            $isCleared = $isCleared || !$isThere;
        }
    }
    return $survivors;
});
Show::fact('entries seen after the clearing began', array_sum($sightings));
Show::fact('left', apcu_cache_info(true)['num_entries'], Status::verify());
?>
--EXPECT--
entries seen after the clearing began: 0
left: 0 []
