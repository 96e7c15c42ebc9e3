--TEST--
Three machines never read a value older than maxLag while a real Sentinel replaces a living master, and then a dead one
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\OriginMachines;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\RedisSentinel;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$first = new RedisNode('--min-replicas-to-write', '1', '--replica-priority', '0');
$second = $first->startReplica();
$third = $first->startReplica();
$second->phpredis()->config('SET', 'replica-priority', '1');
$sentinel = new RedisSentinel($first);

// Machine 0 asks the Sentinel itself, 1 leaves that to Predis, and 2 never hears of a failover.
$machines = new OriginMachines(<<<PHP
    if (\$_GET['machine'] === '1') {
        error_reporting(E_ALL & ~E_DEPRECATED);
        require_once 'Predis/autoload.php';
        \$client = new Predis\\Client(['tcp://127.0.0.1:$sentinel->port'], ['replication' => 'sentinel', 'service' => 'cache']);
        \$client->getConnection()->setRetryWait(10);
        return \$client;
    }
    \$client = new Redis();
    \$port = $first->port;
    if (\$_GET['machine'] === '0') {
        \$client->connect('127.0.0.1', $sentinel->port);
        \$port = (int) \$client->rawCommand('SENTINEL', 'get-master-addr-by-name', 'cache')[1];
    }
    \$client->pconnect('127.0.0.1', \$port);
    return \$client;
    PHP);

// Gives a moment before which no write can be lost.
$replicate = function (RedisNode $master, RedisNode $replica): int {
    $moment = hrtime(true);
    Wait::until(fn () => $replica->phpredis()->info('replication')['master_link_status'] === 'up', 'the link');
    $master->phpredis()->set('mark', "$moment");
    Wait::until(fn () => $replica->phpredis()->get('mark') === "$moment", 'the replica');
    return $moment;
};
$hasSwitched = fn (RedisNode $from, RedisNode $to) => $sentinel->hasLogged("+switch-master cache 127.0.0.1 $from->port 127.0.0.1 $to->port");

$machines->runUntilHits();
// Only the second may be chosen, though the Sentinel may come to know the third before it.
$machines->runUntil(fn () => $sentinel->knowsReplicas(2), 'the Sentinel to know both replicas');
$safe = $replicate($first, $second);
$machines->runUntil($sentinel->failOver(...), 'the failover to begin');
$machines->runUntil(fn () => $first->phpredis()->info('replication')['connected_slaves'] === 0, 'the old master to be cut off');
$machines->history->doubt($safe, hrtime(true));
$machines->runUntil(fn () => $hasSwitched($first, $second), 'the failover to end');
$machines->runUntilHits();

$safe = $replicate($second, $third);
$second->stop();
$machines->history->doubt($safe, hrtime(true));
$sentinel->takeForDownAfter(1000);
$machines->runUntil(fn () => $sentinel->masterPort() === $third->port, 'the second failover');
$sentinel->takeForDownAfter(600_000);
$machines->runUntilHits();
$machines->settle();

$machines->report();
?>
--EXPECT--
stale or wrong reads: []
a tenth of the bound would have been broken: true
damage in the tables: [[],[],[]]
