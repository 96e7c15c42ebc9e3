--TEST--
Past each limit the refusal is clear, and needs little memory or time
--INI--
error_log=/dev/null
zm_cache.memory=8M
zm_cache.light_cache.max_strlen=0
memory_limit=32M
max_execution_time=20
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\ProcessTable;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

for ($doubling = ['x'], $level = 0; $level < 200; $level++) {
    $doubling = [$doubling, $doubling];
}
$cache = new SimpleCache();
$values = [
    'doubling' => $doubling,
    'repeated' => array_fill(0, 100_000, str_repeat('x', 1 << 20)),
    'larger than the segment' => str_repeat('x', 9 << 20),
    'deep' => Samples::nested(5000),
];
$before = ProcessTable::memory(getmypid(), 'VmHWM');
foreach ($values as $name => $value) {
    Show::attempt("$name, as state", fn () => [LightCache::set('key', $value), LightCache::$last_error, WorkerCache::set('key', $value)]);
    Show::fact("$name, in a pool", $cache->set('key', $value));
}
Show::fact('little memory was taken', ProcessTable::memory(getmypid(), 'VmHWM') - $before < 16 << 20);
Show::fact('entries', Status::get()['entries']);
?>
--EXPECT--
doubling, as state: [false,"the value is larger than the shared memory; raise zm_cache.memory",false]
doubling, in a pool: false
repeated, as state: [false,"the value is larger than the shared memory; raise zm_cache.memory",false]
repeated, in a pool: false
larger than the segment, as state: [false,"the value is larger than the shared memory; raise zm_cache.memory",false]
larger than the segment, in a pool: false
deep, as state: ZM\Cache\Exception\InvalidArgumentException: an array nested deeper than 512 levels cannot be stored
deep, in a pool: false
little memory was taken: true
entries: 0
