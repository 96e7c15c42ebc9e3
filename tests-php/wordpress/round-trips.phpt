--TEST--
With ZM_CACHE_REDIS, a warm page makes one round trip
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Wait;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$redis = $server->phpredis();
$machine = (new Site())->machine(['ZM_CACHE_REDIS' => $server->socket]);
$trips = fn (): int => array_sum(array_map(
    fn (string $figures): int => sscanf($figures, 'calls=%d')[0],
    array_intersect_key($redis->info('commandstats'), array_flip(['cmdstat_eval', 'cmdstat_evalsha', 'cmdstat_ping', 'cmdstat_echo'])),
));
foreach (Site::PAGES as $label => $uri) {
    // The first requests fill the cache, and one that takes over a second confirms its copies again.
    Wait::until(function () use ($machine, $uri, $trips): bool {
        $before = $trips();
        $machine->page($uri);
        return $trips() - $before === 1;
    }, "$label to take one round trip");
    echo "$label: one round trip\n";
}
?>
--EXPECT--
home: one round trip
a post: one round trip
a REST list: one round trip
