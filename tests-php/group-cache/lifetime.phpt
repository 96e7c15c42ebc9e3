--TEST--
GroupCache's update keeps an entry's lifetime, and replace gives it another
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Status;
use ZM\Cache\Test\RedisServer;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$caches = ['table' => new GroupCache('app'), 'origin' => new GroupCache('app', new RedisOrigin($server->phpredis(...)))];

$redis = $server->phpredis();
$minutesLeft = [
    'table' => fn () => (array_column(Status::keys('pools'), 'expires', 'key')['g:k'] - time()) / 60,
    'origin' => fn () => $redis->ttl('zm1:{pool:app}:e:g:k') / 60,
];
foreach ($caches as $label => $cache) {
    $cache->set('g', 'k', 1, 6000);
    $cache->update('g', 'k', fn () => 2);
    echo "$label, updated: about ", round($minutesLeft[$label](), -1), " minutes\n";
    $cache->replace('g', 'k', 3, 12_000);
    echo "$label, replaced: about ", round($minutesLeft[$label](), -1), " minutes\n";
}
?>
--EXPECT--
table, updated: about 100 minutes
table, replaced: about 200 minutes
origin, updated: about 100 minutes
origin, replaced: about 200 minutes
