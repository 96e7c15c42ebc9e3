--TEST--
In a full table, the records of a cleared group give way before any live one
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new GroupCache('site');
$alias = 1;
$values = [str_repeat('x', 2000), [(object) ['text' => str_repeat('x', 2000)]], [&$alias, &$alias, str_repeat('x', 2000)]];
$traffic = function (string $group, int $count) use ($cache, $values): void {
    for ($key = 0; $key < $count; $key++) {
        $cache->set($group, "$key", $values[$key % 3]);
        $cache->get($group, "$key");
    }
};
$ways = ['not cleared' => fn () => null, 'its group' => fn () => $cache->clearGroup('a:b'), 'all' => $cache->clear(...)];
$pool = new SimpleCache('site');
foreach ($ways as $way => $clear) {
    $traffic('a:b', 6000);
    $clear();
    foreach (range(1, 50) as $key) {
        $cache->set('new', "$way $key", 'pending');
        $pool->set("like a record $key", [1, 2]);
    }
    $traffic("after $way", 2500);
    $left = array_filter(range(1, 50), fn (int $key) => $cache->get('new', "$way $key") && $pool->has("like a record $key"));
    Show::fact("$way, all new entries are left", count($left) === 50);
    $pool->clear();
}
?>
--EXPECT--
not cleared, all new entries are left: false
its group, all new entries are left: true
all, all new entries are left: true
