--TEST--
A process without a table remembers for itself that Redis has missed a change
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$ini = [
    'zm_cache.shm_path' => TempDir::create() . '/absent/table',
    'extension' => ['igbinary', 'redis'],
    'display_startup_errors' => 0,
    'display_errors' => 0,
    'error_log' => '/dev/null',
];
echo Php::run(<<<'PHP'
    $redis = new Redis();
    $redis->connect($argv[1]);
    $cache = new ZM\Cache\GroupCache('app', new ZM\Cache\RedisOrigin($redis));
    echo 'without a table: ', json_encode([ZM\Cache\Status::get()['error'] !== null, $cache->set('g', 'k', 'old')]), "\n";
    $redis->config('SET', 'min-replicas-to-write', '1');
    echo 'set and recover in the outage: ', json_encode([$cache->set('g', 'k', 'new'), $cache->recover()]), "\n";
    $redis->config('SET', 'min-replicas-to-write', '0');
    echo 'get and recover after it: ', json_encode([$cache->get('g', 'k'), $cache->recover()]), "\n";
    PHP, $ini, [$server->socket])->output();
?>
--EXPECT--
without a table: [true,true]
set and recover in the outage: [false,false]
get and recover after it: [null,true]
