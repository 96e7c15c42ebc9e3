--TEST--
On each lock, waiters get the result, and do not go on to wait for the next leader
--EXTENSIONS--
igbinary
msgpack
redis
memcached
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Lock\OffloadLockMemcached;
use Aol\Offload\Lock\OffloadLockRedis;
use Aol\Offload\Lock\OffloadLockShared;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Waiters;

require __DIR__ . '/../support/autoload.php';

[$redis, $memcached] = [new RedisServer(), new MemcachedServer()];
$locks = [
    'shared' => fn () => new OffloadLockShared(),
    'phpredis' => fn () => new OffloadLockRedis($redis->phpredis()),
    'predis' => fn () => new OffloadLockRedis($redis->predis()),
    'RedisArray' => fn () => new OffloadLockRedis(new RedisArray([$redis->socket])),
    'wrapper' => fn () => new OffloadLockRedis(new class ($redis->phpredis()) {
        public function __construct(private Redis $client)
        {
        }

        public function eval($script, $arguments = [], $keyCount = 0)
        {
            return $this->client->eval($script, $arguments, $keyCount);
        }
    }),
    'memcached' => fn () => new OffloadLockMemcached($memcached->client()),
];
$options = ['single_flight' => true, 'background_timeout' => 3600];
foreach ($locks as $key => $connect) {
    $lock = $connect();
    $fetch = fn () => (new OffloadManager(null, $connect(), $options))->fetch($key, fn () => 'own')->getData();
    $token = $lock->lock("$key:flight", 3600);
    [$waiter] = Waiters::start(1, $fetch);
    $waiter->signal(SIGSTOP);
    (new OffloadManager())->getCache()->set($key, 'leader', 60, 0);
    $lock->unlock($token);
    $lock->lock("$key:flight", 3600);
    $waiter->signal(SIGCONT);
    Show::values($key, $waiter->result());
}
?>
--EXPECT--
"shared" "leader"
"phpredis" "leader"
"predis" "leader"
"RedisArray" "leader"
"wrapper" "leader"
"memcached" "leader"
