--TEST--
The Redis cache and lock call their Closure when Redis is first needed, and again after a fork or a failure
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Lock\OffloadLockRedis;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$made = 0;
$connect = function () use ($server, &$made): Redis {
    $made++;
    return $server->phpredis();
};
[$cache, $lock] = [new OffloadCacheRedis($connect), new OffloadLockRedis($connect)];
$use = function () use ($cache, $lock, &$made): array {
    return [$cache->set('key', 'value', 60), $cache->get('key'), $lock->unlock($lock->lock('lock', 60)), $made];
};
Show::fact('clients before any use', $made);
Show::fact('twice', $use(), $use());
Show::fact('in a child', (new Fork($use))->result());
$server->stop();
foreach ([fn () => @$cache->get('key'), fn () => @$lock->lock('lock', 60)] as $call) {
    Show::attempt('down', $call);
}
$server->start();
Show::fact('up again', $use());
?>
--EXPECTF--
clients before any use: 0
twice: [true,"value",true,2] [true,"value",true,2]
in a child: [true,"value",true,4]
down: RedisException: %s
down: RedisException: %s
up again: [true,"value",true,4]
