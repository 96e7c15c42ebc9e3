--TEST--
A value that cannot be stored gives false, and the old one remains
--INI--
error_log=/dev/null
zm_cache.memory=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

final class Refuses
{
    public function __serialize(): array
    {
        throw new LogicException('no');
    }
}

[$cache, $pool] = [new SimpleCache(), new CachePool()];
$cache->set('key', 'old');
for ($doubling = [new stdClass()], $level = 0; $level < 100; $level++) {
    $doubling = [$doubling, $doubling];
}
$values = [fn () => 1, [STDIN], new class {
}, [new Refuses()], $doubling, str_repeat('x', 5 << 20)];
foreach ($values as $value) {
    $item = $pool->getItem('key')->set($value);
    Show::values($cache->set('key', $value), $pool->save($item), $pool->saveDeferred($item), $cache->get('key'));
}
Show::values(Status::get()['evictions'], Status::get()['failed_writes']);
?>
--EXPECT--
false false false "old"
false false false "old"
false false false "old"
false false false "old"
false false false "old"
false false false "old"
0 18
