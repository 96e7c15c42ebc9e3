--TEST--
The multiple forms answer as the single ones do, in the table and at an origin
--EXTENSIONS--
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$values = ['old' => 2, 7 => 'seven', 'closure' => fn () => 1] + array_fill_keys(range(100, 700), 'row');
foreach (['table' => null, 'origin' => new RedisOrigin($server->phpredis(), maxLag: 3600)] as $label => $origin) {
    $cache = new GroupCache('app', $origin);
    foreach (['add', 'set', 'delete'] as $method) {
        [$cache->clear(), $cache->set('single', 'old', 1), $cache->set('batch', 'old', 1), $cache->set('single', 'closure', 1), $cache->set('batch', 'closure', 1)];
        $single = [];
        foreach ($values as $key => $value) {
            $single[$key] = $method === 'delete' ? $cache->delete('single', "$key") : $cache->$method('single', "$key", $value);
        }
        $trips = $server->scriptsOf(function () use ($cache, $method, $values, &$batch): void {
            $batch = $cache->{"{$method}Multiple"}('batch', $method === 'delete' ? array_keys($values) : $values);
        });
        $contents = array_map(fn (string $group) => $cache->getMultiple($group, array_keys($values)), ['single', 'batch']);
        Show::fact("$label, $method", array_slice($batch, 0, 3), $batch === $single, $contents[0] === $contents[1], $trips <= 6);
    }
}
?>
--EXPECT--
table, add: {"old":false,"0":true,"closure":false} true true true
table, set: {"old":true,"0":true,"closure":false} true true true
table, delete: {"old":true,"0":false,"closure":true} true true true
origin, add: {"old":false,"0":true,"closure":false} true true true
origin, set: {"old":true,"0":true,"closure":false} true true true
origin, delete: {"old":true,"0":false,"closure":true} true true true
