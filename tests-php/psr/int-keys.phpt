--TEST--
A key that getItems() or getMultiple() returned as an int can be passed back
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

[$pool, $cache] = [new CachePool(), new SimpleCache()];
$cache->setMultiple(['123' => 'a', '-5' => 'b', '007' => 'c']);
$pool->getItems(['007', 'text']);
$cache->getMultiple(['007', 'text']);
Show::outcome(fn () => $pool->hasItem(123));
Show::outcome(fn () => $cache->has(123));

$items = $pool->getItems(['123', '-5', '007', '0']);
Show::values(count($items), $keys = array_keys($items), $items['123']->get(), $items[123]->getKey());
Show::values(array_map($pool->hasItem(...), $keys), array_map(fn ($key) => $pool->getItem($key)->getKey(), $keys));
Show::values($pool->getItems($keys) == $items, $pool->saveDeferred($pool->getItem(0)->set('d')), $pool->hasItem(0));
Show::values($pool->deleteItem(123), $pool->deleteItems([-5, 0]), array_map($pool->hasItem(...), $keys));

$keys = array_keys($cache->getMultiple(['123', '-5', '007']));
Show::values($cache->set($keys[0], 'e'), $cache->set($keys[1], 'f'), $cache->get('123'), $cache->get($keys[1]));
Show::values($cache->getMultiple($keys), $cache->has(123));
Show::values($cache->delete(123), $cache->deleteMultiple([-5]), array_map($cache->has(...), $keys));

Show::outcome(fn () => $pool->hasItem(1.0));
Show::outcome(fn () => (new CachePool())->hasItem(123));
?>
--EXPECT--
ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, int given
ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, int given
4 [123,-5,"007",0] "a" "123"
[true,true,true,false] ["123","-5","007","0"]
true true true
true true [false,false,true,false]
true true "e" "f"
{"123":"e","-5":"f","007":"c"} true
true true [false,false,true]
ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, float given
ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, int given
