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
Show::attempt('a pool, before it has returned an int', fn () => $pool->hasItem(123));
Show::attempt('a cache, before it has returned an int', fn () => $cache->has(123));

$items = $pool->getItems(['123', '-5', '007', '0']);
Show::fact('getItems()', count($items), $keys = array_keys($items), $items['123']->get(), $items[123]->getKey());
Show::fact('hasItem() and getItem()', array_map($pool->hasItem(...), $keys), array_map(fn ($key) => $pool->getItem($key)->getKey(), $keys));
Show::fact('getItems() again, and deferring', $pool->getItems($keys) == $items, $pool->saveDeferred($pool->getItem(0)->set('d')), $pool->hasItem(0));
Show::fact('deleting items', $pool->deleteItem(123), $pool->deleteItems([-5, 0]), array_map($pool->hasItem(...), $keys));

$keys = array_keys($cache->getMultiple(['123', '-5', '007']));
Show::fact('set() and get()', $cache->set($keys[0], 'e'), $cache->set($keys[1], 'f'), $cache->get('123'), $cache->get($keys[1]));
Show::fact('getMultiple() and has()', $cache->getMultiple($keys), $cache->has(123));
Show::fact('deleting', $cache->delete(123), $cache->deleteMultiple([-5]), array_map($cache->has(...), $keys));

Show::attempt('a float', fn () => $pool->hasItem(1.0));
Show::attempt('another pool', fn () => (new CachePool())->hasItem(123));
?>
--EXPECT--
a pool, before it has returned an int: ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, int given
a cache, before it has returned an int: ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, int given
getItems(): 4 [123,-5,"007",0] "a" "123"
hasItem() and getItem(): [true,true,true,false] ["123","-5","007","0"]
getItems() again, and deferring: true true true
deleting items: true true [false,false,true,false]
set() and get(): true true "e" "f"
getMultiple() and has(): {"123":"e","-5":"f","007":"c"} true
deleting: true true [false,false,true]
a float: ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, float given
another pool: ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string, int given
