--TEST--
GroupCache's add and update are atomic, in the table and at an origin, also over cleared entries
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\RedisServer;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$origin = new RedisOrigin($server->phpredis(...), maxLag: 3600);
$caches = ['table' => new GroupCache('app'), 'origin' => new GroupCache('app', $origin)];

foreach ($caches as $label => $cache) {
    array_map(fn (int $key) => $cache->set('locks', "$key", 'cleared'), range(0, 49));
    $cache->clear();
    $cache->set('counts', 'n', ['n' => 0]);
    $won = Fork::map(4, function () use ($cache): int {
        for ($key = $won = 0; $key < 100; $key++) {
            $won += (int) $cache->add('locks', "$key", 1);
            $cache->update('counts', 'n', fn (array $old): array => ['n' => $old['n'] + 1]);
        }
        return $won;
    });
    echo "$label: ", array_sum($won), ' adds won, counted to ', $cache->get('counts', 'n')['n'], "\n";
}
?>
--EXPECT--
table: 100 adds won, counted to 400
origin: 100 adds won, counted to 400
