--TEST--
ZM_CACHE_REDIS takes a socket, a host and port, or a URL with a password and a database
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

use ZM\Cache\Test\Loopback;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$server = new RedisServer();
$redis = $server->phpredis();
$redis->config('SET', 'bind', '127.0.0.1');
$port = Loopback::freePort();
$redis->config('SET', 'port', (string) $port);
$redis->rawCommand('ACL', 'SETUSER', 'site', 'on', '>p@ss/word', '~*', '+@all');
$addresses = [
    'path' => $server->socket,
    'unix://' => "unix://$server->socket",
    'host and port' => "127.0.0.1:$port",
    'URL' => "redis://site:p%40ss%2Fword@127.0.0.1:$port/3",
    'wrong password' => "redis://site:wrong@127.0.0.1:$port",
    'no such database' => "redis://127.0.0.1:$port/99",
    'a socket with a query' => "$server->socket?password=secret",
    'nonsense' => "http://127.0.0.1:$port/path",
];
foreach ($addresses as $label => $address) {
    $redis->flushAll();
    $command = $site->machine(['ZM_CACHE_REDIS' => $address])->command('');
    echo str_contains($command->stderr, 'secret') ? "the password is shown\n" : '';
    echo "$label: status $command->status, databases in use ", json_encode(array_keys($redis->info('keyspace'))), "\n";
}
echo $command->stderr;
?>
--EXPECT--
path: status 0, databases in use ["db0"]
unix://: status 0, databases in use ["db0"]
host and port: status 0, databases in use ["db0"]
URL: status 0, databases in use ["db3"]
wrong password: status 0, databases in use []
no such database: status 0, databases in use []
a socket with a query: status 0, databases in use []
nonsense: status 0, databases in use []
Warning: object-cache.php: ZM_CACHE_REDIS is not host:port, a socket's path or a redis:// URL. What this command changes does not reach the web server's cache.
