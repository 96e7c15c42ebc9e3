--TEST--
While a namespace's slot moves between nodes, clear() clears everything or returns false
--EXTENSIONS--
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\RedisOrigin;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\RedisClusterServers;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$cluster = new RedisClusterServers();
$nodes = array_map(fn (RedisNode $node) => $node->phpredis(), $cluster->nodes);
$ids = array_map(fn (Redis $node) => $node->rawCommand('CLUSTER', 'MYID'), $nodes);
$cache = new SimpleCache('app', origin: new RedisOrigin($cluster->phpredis(...), maxLag: 0));
$keys = array_map(fn (int $number) => "key$number", range(1, 500));
$slot = $nodes[0]->rawCommand('CLUSTER', 'KEYSLOT', 'pool:app');

foreach (['nothing' => [0, false], 'half of the entries' => [250, false], 'those and the log' => [250, true], 'all' => [500, true]] as $moved => [$count, $withLog]) {
    Wait::until(fn () => $cache->setMultiple(array_fill_keys($keys, 'old')), 'the cluster');
    $from = key(array_filter($nodes, fn (Redis $node) => $node->dbSize() > 0));
    $to = ($from + 1) % 3;
    $move = fn (array $names) => $names && $nodes[$from]->rawCommand('MIGRATE', '127.0.0.1', $cluster->nodes[$to]->port, '', 0, 50_000, 'KEYS', ...$names);
    $nodes[$to]->rawCommand('CLUSTER', 'SETSLOT', $slot, 'IMPORTING', $ids[$from]);
    $nodes[$from]->rawCommand('CLUSTER', 'SETSLOT', $slot, 'MIGRATING', $ids[$to]);
    $move([...array_slice($nodes[$from]->keys('*}:e:*'), 0, $count), ...$withLog ? $nodes[$from]->keys('*}:[lw]*') : []]);
    $isCleared = $cache->clear();
    $move($nodes[$from]->keys('*'));
    foreach ([$to, $from, 3 - $to - $from] as $node) {
        $nodes[$node]->rawCommand('CLUSTER', 'SETSLOT', $slot, 'NODE', $ids[$to]);
    }
    $left = fn (): int => count($nodes[$to]->keys('*}:e:*'));
    Show::fact("$moved moved; a wrong true, and entries after the next clear()", $isCleared && $left() > 0, Wait::until($cache->clear(...), 'a clear') ? $left() : null);
}
?>
--EXPECT--
nothing moved; a wrong true, and entries after the next clear(): false 0
half of the entries moved; a wrong true, and entries after the next clear(): false 0
those and the log moved; a wrong true, and entries after the next clear(): false 0
all moved; a wrong true, and entries after the next clear(): false 0
