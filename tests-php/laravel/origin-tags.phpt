--TEST--
Tags leave nothing in Redis once they are flushed, or their entries have ended
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$redis = $server->phpredis();
Laravel::application(Laravel::overOrigin($server));
$left = fn (): array => $redis->keys('*}:e:*');
$lasting = fn (): int => count(array_filter($left(), fn (string $key): bool => $redis->ttl($key) === -1));

$fill = function (): void {
    $cache = Cache::tags(['products', 'shop']);
    $cache->putMany(array_fill_keys(range(1, 600), 'row'));
    [$cache->add('added', 1), $cache->increment('count'), $cache->rememberForever('list', fn () => 'rows')];
};
$fill();
Show::fact('keys without a lifetime: the entries, two ids and two lists', $lasting());
Cache::tags('products')->flush();
Show::fact("after a flush, only the other tag's id", count($left()));
for ($edit = 0; $edit < 20; $edit++) {
    Cache::tags(['products', 'shop'])->forever('list', $edit);
    Cache::tags('products')->flush();
}
Show::fact('after twenty more, and it has no lifetime', count($left()), $lasting());

$redis->flushAll();
Cache::tags('user:1')->get('only read');
Cache::tags('user:2')->put('key', 1, 7200);
Show::fact('tags of entries with a lifetime: keys, and those without one', count($left()), $lasting());
Show::fact('a tag lasts as long as its entry', $redis->ttl($redis->keys('*}:e:tag*user%3A2*')[0]) > 7000);
?>
--EXPECT--
keys without a lifetime: the entries, two ids and two lists: 607
after a flush, only the other tag's id: 1
after twenty more, and it has no lifetime: 1 0
tags of entries with a lifetime: keys, and those without one: 4 0
a tag lasts as long as its entry: true
