--TEST--
Deferred Guzzle requests overlap in drain()
--EXTENSIONS--
curl
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

// Debian's Guzzle may be older than its PHP.
error_reporting(E_ALL & ~E_DEPRECATED);
require 'GuzzleHttp/autoload.php';

$listener = stream_socket_server('tcp://127.0.0.1:0');
// It answers nobody until all three have asked.
$server = new Fork(function () use ($listener): void {
    foreach (array_map(fn () => stream_socket_accept($listener, Wait::SECONDS), [1, 2, 3]) as $connection) {
        $path = explode(' ', stream_get_line($connection, 8192, "\r\n\r\n"))[1];
        fwrite($connection, "HTTP/1.0 200 OK\r\n\r\n$path");
        fclose($connection);
    }
});

$client = new GuzzleHttp\Client(['base_uri' => 'http://' . stream_socket_get_name($listener, false), 'proxy' => '', 'timeout' => Wait::SECONDS]);
$manager = new OffloadManager();
foreach (['a', 'b', 'c'] as $key) {
    $manager->queueCached($key, 60, function () use ($client, $key) {
        $promise = $client->getAsync("/$key")->then(fn ($response) => (string) $response->getBody());
        return new OffloadDeferred([$promise, 'wait']);
    });
}
Show::values($manager->drain(), $manager->getCache()->get('b')->getData(), $server->wait());
?>
--EXPECT--
{"a":"/a","b":"/b","c":"/c"} "/b" 0
