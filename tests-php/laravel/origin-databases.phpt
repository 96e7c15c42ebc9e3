--TEST--
Stores with one prefix keep their copies apart unless they use the same database and Redis prefix
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$other = new RedisServer();
$usual = ['host' => $server->socket, 'port' => 0];
$connections = [
    'usual' => $usual,
    'database' => ['database' => 1] + $usual,
    'server' => ['host' => $other->socket] + $usual,
    'prefix' => ['options' => ['prefix' => 'other:']] + $usual,
    'same' => ['database' => '0', 'read_timeout' => 60] + $usual,
];
$stores = [];
foreach (array_keys($connections) as $name) {
    $stores[$name] = ['driver' => 'zm', 'origin' => $name, 'max_lag' => 3600];
}
Laravel::application(['cache' => ['stores' => $stores], 'database' => ['redis' => ['client' => 'phpredis'] + $connections]]);

foreach (array_keys($stores) as $name) {
    Cache::store($name)->put('key', $name, 600);
    Cache::store($name)->get('key');
}
$server->stop();
$other->stop();
foreach (array_keys($stores) as $name) {
    Show::fact($name, Cache::store($name)->get('key'));
}
?>
--EXPECT--
usual: "same"
database: "database"
server: "server"
prefix: "prefix"
same: "same"
