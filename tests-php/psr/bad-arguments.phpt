--TEST--
A bad argument gets the standards' exception, which names the cause
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

[$cache, $pool] = [new SimpleCache(), new CachePool()];
$cache->set('kept', 1);
$calls = [
    fn () => $cache->get(5),
    fn () => $pool->getItem(''),
    fn () => $pool->hasItem('a:b'),
    fn () => $cache->set(str_repeat('k', 4097), 1),
    fn () => $cache->set('key', 1, '5'),
    fn () => $cache->set('key', 1, (new ReflectionClass(DateInterval::class))->newInstanceWithoutConstructor()),
    fn () => $pool->getItem('key')->expiresAt('tomorrow'),
    fn () => $cache->setMultiple(['kept' => 2, '{' => 2]),
    fn () => $pool->deleteItems(['kept', null]),
    fn () => $cache->deleteMultiple('kept'),
    fn () => new CachePool('', -1),
    fn () => new SimpleCache(str_repeat('n', 4097)),
];
foreach ($calls as $call) {
    try {
        $call();
    } catch (Psr\Cache\InvalidArgumentException $error) {
        echo $error instanceof Psr\SimpleCache\InvalidArgumentException ? $error->getMessage() : '?', "\n";
    }
}
Show::values($cache->get('kept'), $cache->set(str_repeat('k', 4096), 2), $cache->get(str_repeat('k', 4096)));
?>
--EXPECT--
A cache key must be a string, int given
A cache key must not be empty
The cache key "a:b" contains one of the reserved characters {}()/\@:
A cache key can have 4096 bytes, 4097 given
A TTL must be null, an int or a DateInterval, string given
The date or interval is not initialized
An expiration must be null or a DateTimeInterface, string given
The cache key "{" contains one of the reserved characters {}()/\@:
A cache key must be a string, null given
Expected an array or a Traversable, string given
The default TTL must not be negative, -1 given
A namespace can have 4096 bytes, 4097 given
1 true 2
