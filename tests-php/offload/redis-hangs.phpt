--TEST--
A Redis that hangs is asked about once a second, and is used again when it answers
--EXTENSIONS--
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Cache\OffloadCacheTiered;
use Aol\Offload\Lock\OffloadLockRedis;
use Aol\Offload\OffloadManager;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$tries = 0;
$setUps = [
    'tiered' => fn (Closure $connect) => new OffloadManager(
        new OffloadCacheTiered(new OffloadCacheMemory(), new OffloadCacheRedis($connect), 0),
        new OffloadLockRedis($connect),
        ['single_flight' => true],
    ),
    'Redis' => fn (Closure $connect) => new OffloadManager(new OffloadCacheRedis($connect), null, ['stale_if_error' => true]),
    'origin' => fn (Closure $connect) => new OffloadManager(new OffloadCacheOrigin(new RedisOrigin($connect))),
];
foreach ($setUps as $label => $make) {
    $offload = $make(function () use ($server, &$tries): Redis {
        $tries++;
        $client = $server->phpredis();
        $client->setOption(Redis::OPT_READ_TIMEOUT, 0.06);
        return $client;
    });
    $fetch = fn (int $number) => $offload->fetchCached("$label$number", 60, fn () => $number);
    $server->signal(SIGSTOP);
    [$tries, $start] = [0, microtime(true)];
    $areRight = array_map(fn (int $number) => $fetch($number)->getData(), range(1, 20)) === range(1, 20);
    Show::fact("$label, right, and one try a second", $areRight, $tries >= 1 && $tries <= ceil(microtime(true) - $start));
    $server->signal(SIGCONT);
    Wait::until(fn () => $fetch(0)->isFromCache(), 'Redis to be used again');
}
?>
--EXPECT--
tiered, right, and one try a second: true true
Redis, right, and one try a second: true true
origin, right, and one try a second: true true
