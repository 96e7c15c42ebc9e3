--TEST--
A delete tries Redis even while it rests, and a write that a server refuses is logged
--EXTENSIONS--
igbinary
redis
msgpack
memcached
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemcached;
use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Cache\OffloadCacheTiered;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$connect = function () use ($server): Redis {
    $client = $server->phpredis();
    $client->setOption(Redis::OPT_READ_TIMEOUT, 0.1);
    return $client;
};
$origin = new OffloadCacheOrigin(new RedisOrigin($connect));
$origin->set('key', 'old', 60);
$server->signal(SIGSTOP);
Show::fact('two sets that time out', $origin->set('other', 'x', 60), $origin->set('other', 'x', 60));
$server->signal(SIGCONT);
Show::fact('a delete at once', $origin->delete(['key']), $origin->get('key'));

$tiered = new OffloadCacheTiered(new OffloadCacheMemory(), new OffloadCacheRedis($connect));
$server->whileCutOff(fn () => Show::fact('a delete without Redis', $tiered->delete(['key'])));

$memcached = new MemcachedServer();
$cache = new OffloadCacheMemcached($memcached->client());
Show::fact('small and large', $cache->set('key', 'x', 60), $cache->set('key', random_bytes(2 << 20), 60));
?>
--EXPECTF--
zm_cache: the origin of "%s" cannot be used: %s
two sets that time out: false false
zm_cache: the origin of "offload:" answers again
a delete at once: 1 null
zm_cache: offload delete failed: %a
a delete without Redis: 0
zm_cache: a write to Memcached was refused: ITEM TOO BIG
small and large: true false
