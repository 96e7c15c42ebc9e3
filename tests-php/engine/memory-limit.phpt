--TEST--
Running out of memory_limit inside a call leaves the table, and later calls, in order
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("memory_limit needs PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'memory_limit' => '16M', 'zm_cache.light_cache.max_strlen' => 0];
Php::run(<<<'PHP'
    ZM\Store\LightCache::set('rows', array_map(fn ($i) => ['id' => $i, 'name' => "row $i"], range(1, 45000)));
    ZM\Store\WorkerCache::set('text', str_repeat('x', 17 << 20));
    (new ZM\Cache\SimpleCache())->set('objects', array_map(fn ($i) => (object) ['id' => $i], range(1, 45000)));
    PHP, ['memory_limit' => -1] + $ini)->output();
// Each needs a little more than the limit. Some PHP builds kill a process that takes twice the limit.
$calls = [
    'an array' => 'LightCache::get("rows")',
    'a string' => 'ZM\Store\WorkerCache::get("text")',
    'getAll()' => 'LightCache::getAll()',
    'compareAndSwap()' => 'LightCache::compareAndSwap("rows", 1, 2)',
    'objects' => '$cache->get("objects")',
    'a write' => '$text = str_repeat("x", 1 << 20); $cache->set("wide", [&$text, &$text, ...array_fill(0, 14, $text)])',
    'under a lock' => 'ZM\Store\Lock\SpinLock::transaction("lock", fn () => ZM\Store\WorkerCache::get("text"))',
];
foreach ($calls as $name => $call) {
    $outcome = Php::run(<<<PHP
        use ZM\Store\LightCache;
        \$cache = new ZM\Cache\SimpleCache();
        // Raising the limit takes memory too, and the call may have left none.
        \$reserve = str_repeat('x', 256 << 10);
        register_shutdown_function(function () use (\$cache, &\$reserve) {
            \$reserve = null;
            ini_set('memory_limit', -1);
            \$cache->set('after', [new stdClass()]);
            \$locked = ZM\Store\Lock\SpinLock::tryLock('lock');
            echo "\n", json_encode([count(LightCache::get('rows')), \$cache->get('after'), \$locked, ZM\Cache\Status::verify()]);
        });
        $call;
        PHP, $ini);
    $lastLine = substr(strrchr($outcome->stdout, "\n") ?: " $outcome->stderr", 1);
    echo "$name: $outcome->status", str_contains($outcome->stdout . $outcome->stderr, 'Allowed memory size') ? ' ' : '?', $lastLine, "\n";
}
?>
--EXPECT--
an array: 255 [45000,[{}],true,[]]
a string: 255 [45000,[{}],true,[]]
getAll(): 255 [45000,[{}],true,[]]
compareAndSwap(): 255 [45000,[{}],true,[]]
objects: 255 [45000,[{}],true,[]]
a write: 255 [45000,[{}],true,[]]
under a lock: 255 [45000,[{}],true,[]]
