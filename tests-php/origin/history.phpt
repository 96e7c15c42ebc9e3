--TEST--
Three machines never read a value older than maxLag, while workers are killed and Redis is flushed, paused and replaced
--EXTENSIONS--
igbinary
redis
--INI--
memory_limit=2G
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\OriginMachines;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$machines = new OriginMachines(<<<'PHP'
    $client = new Redis();
    $client->connect('127.0.0.1', (int) readlink("$_GET[folder]/port"), 0.2, null, 0, 0.2);
    return $client;
    PHP);
$history = $machines->history;
$folder = $machines->folder;
$pointTo = fn (RedisNode $node) => symlink("$node->port", "$folder/next") && rename("$folder/next", "$folder/port");
$pointTo($redis = new RedisNode());

mt_srand(1);
for ($round = Stress::size(short: 1, long: 10); $round > 0; $round--) {
    $machines->runUntilHits();
    for ($kills = 0; $kills < 20; $kills++) {
        $machines->killAWorker($kills % 3);
        $machines->run(3);
    }
    $history->flush(fn () => $redis->phpredis()->flushAll());
    $machines->runUntilHits();

    $redis->signal(SIGSTOP);
    $machines->run(18);
    $redis->signal(SIGCONT);
    $machines->runUntilHits();

    $history->lose(fn () => $redis->phpredis()->save(), fn () => $machines->run(18), $redis->stop(...));
    $machines->run(9);
    $machines->settle();
    $redis->start();
    $machines->runUntilHits();

    $machines->settle();
    $replica = $redis->startReplica();
    $promote = function () use ($redis, $replica): void {
        $redis->phpredis()->set('mark', $mark = (string) hrtime(true));
        Wait::until(fn () => $replica->phpredis()->get('mark') === $mark, 'the replica');
        $replica->phpredis()->rawCommand('REPLICAOF', 'NO', 'ONE');
    };
    $history->lose($promote, fn () => $machines->run(18), $redis->stop(...));
    $pointTo($redis = $replica);
    $machines->runUntilHits();
}
$machines->settle();

$machines->report();
?>
--EXPECT--
stale or wrong reads: []
a tenth of the bound would have been broken: true
damage in the tables: [[],[],[]]
