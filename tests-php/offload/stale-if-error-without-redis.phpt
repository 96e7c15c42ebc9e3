--TEST--
While Redis is down, stale_if_error gives this machine's copy, but not one that it knows to be deleted or replaced
--EXTENSIONS--
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\OffloadManager;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$options = ['ttl_fresh' => 3600, 'stale_if_error' => true];
$over = fn (string $machine) => new OffloadManager(new OffloadCacheOrigin(new RedisOrigin($server->phpredis(...), 0.01, $machine)), null, $options);
[$here, $there] = [$over('here'), $over('there')];
$keys = ['kept', 'deleted there', 'replaced there', 'deleted here in the outage', 'set here in the outage'];
foreach ($keys as $key) {
    $here->fetch($key, fn () => 'good');
}
[$there->getCache()->delete(['deleted there']), $there->getCache()->set('replaced there', 'new', 3600, 0)];
usleep(11_000);
$here->getCache()->get('kept');
$server->stop();
usleep(11_000);
[$here->getCache()->delete(['deleted here in the outage']), $here->getCache()->set('set here in the outage', 'new', 3600, 0)];

$fails = fn () => throw new DomainException('down');
foreach ($keys as $key) {
    Show::attempt($key, fn () => $here->fetch($key, $fails)->getData());
}
Show::attempt('kept, without the option', fn () => $here->fetch('kept', $fails, ['stale_if_error' => false]));
Show::attempt('kept, with a task that works', fn () => $here->fetch('kept', fn () => 'new')->getData());
$plain = new OffloadManager(new OffloadCacheRedis($server->phpredis(...)), null, $options);
Show::attempt('the Redis cache', fn () => $plain->fetch('kept', fn () => 'new')->getData());
Show::attempt('the same without the option', fn () => $plain->fetch('kept', fn () => 'new', ['stale_if_error' => false]));
?>
--EXPECTF--
kept: "good"
deleted there: DomainException: down
replaced there: DomainException: down
deleted here in the outage: DomainException: down
set here in the outage: DomainException: down
kept, without the option: DomainException: down
kept, with a task that works: "new"
the Redis cache: "new"
the same without the option: RedisException: %s
