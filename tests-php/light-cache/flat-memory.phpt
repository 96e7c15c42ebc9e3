--TEST--
A worker that overwrites and reads a large array stays flat in process and shared memory
--INI--
error_log=/dev/null
zm_cache.memory=16M
zm_cache.light_cache.max_strlen=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\ProcessTable;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$rows = Samples::rows(1000);
$round = function (int $n) use (&$rows): void {
    $rows['route_0']['id'] = $n;
    LightCache::set('rows', $rows) || exit("round $n was refused\n");
    $read = $n % 4 ? LightCache::get('rows') : Hot::read(LightCache::get(...), 'rows');
    $read === $rows || exit("round $n failed\n");
};
$capacity = function (): int {
    for ($count = 0; LightCache::set("filler$count", str_repeat('x', 10_000));) {
        $count++;
    }
    return count(array_filter(range(0, $count), fn (int $i) => LightCache::unset("filler$i")));
};
$footprint = fn (): array => [memory_get_usage(), ProcessTable::memory(getmypid(), 'RssAnon')];

array_map($round, range(1, 300));
[$roomBefore, $before] = [$capacity(), $footprint()];
$end = time() + Stress::size(short: 2, long: 60);
for ($n = 0; $n < 1000 || time() < $end; $n++) {
    $round($n);
}
[$roomAfter, $after] = [$capacity(), $footprint()];
Show::values($after[0] - $before[0] < 1 << 20, $after[1] - $before[1] < 4 << 20, $roomAfter >= 0.97 * $roomBefore);
?>
--EXPECT--
true true true
