--TEST--
A process whose request never ends shares one copy of a large array, and its memory stays bounded as that changes
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--INI--
memory_limit=128M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$write = fn (int $version) => (new Fork(fn () => WorkerCache::set('rows', [$version, Samples::rows(50_000)])))->result();
$privateMegabytes = function (): int {
    preg_match('/RssAnon:\s*(\d+)/', file_get_contents('/proc/self/status'), $match);
    return $match[1] >> 10;
};
[$start, $shared, $kept] = [$privateMegabytes(), 0, []];
foreach (range(1, 12) as $version) {
    $write($version);
    // The old version is still in use at the first read of the new one.
    for ($reads = 0; $reads < 8; $reads++) {
        $rows = WorkerCache::get('rows');
    }
    $before = memory_get_usage();
    $again = WorkerCache::get('rows');
    $shared += (int) (memory_get_usage() - $before < 1000 && $again[0] === $version);
    $kept[] = $again[1]['route_49999'];
    unset($again);
}
Show::values($shared, $privateMegabytes() - $start < 150, array_unique(array_column($kept, 'path')));
?>
--EXPECT--
12 true ["/items/49999"]
