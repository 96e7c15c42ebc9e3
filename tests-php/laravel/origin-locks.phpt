--TEST--
A store with an origin never flushes the database that holds its locks
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Laravel\Store;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$redis = $server->phpredis();
$redis->rPush('queues:default', 'job');

foreach (['cache', 'default'] as $connection) {
    $config = Laravel::overOrigin($server, ['lock_connection' => $connection]);
    $config['database']['redis']['default'] = $config['database']['redis']['cache'];
    Laravel::application($config);
    Show::attempt("locks on $connection", fn () => Cache::flushLocks());
    Show::fact('flush', Cache::flush());
}
Show::fact('queued jobs', $redis->lLen('queues:default'));
Show::attempt('a store without locks', fn () => (new Store(origin: new RedisOrigin($redis)))->lock('job'));
?>
--EXPECT--
locks on cache: BadMethodCallException: Locks in Redis cannot be told from its other keys, so none are flushed
flush: true
locks on default: BadMethodCallException: Locks in Redis cannot be told from its other keys, so none are flushed
flush: true
queued jobs: 1
a store without locks: LogicException: A store with an origin needs locks that its machines share: pass a RedisStore as $locks
